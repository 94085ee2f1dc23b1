import { types } from 'node:util'
import { parseDouble } from '../structures/numbers'
import { compareIds, MIN_ID, parseUint64, type StreamId } from '../features/streams/value/id'
import { checkInteger, isPlainObject, wrongArgument } from './checks'
import { isScalar, scalarToBytes } from './text'

type Command = string[]

const SHAPES = 'a string, number, Buffer, array, Set, Map or plain object'
/** Redis refuses a later expiry for a hash field. */
const MAX_TTL = 2 ** 47

/** The content of `{ [tag]: content }`. */
function tagged(value: unknown, tag: string): unknown {
  return isPlainObject(value) && Object.hasOwn(value, tag) && Object.keys(value).length === 1 ? value[tag] : undefined
}

function splitTtl(what: string, given: unknown): [value: unknown, ttl?: string] {
  if (!isPlainObject(given) || Object.keys(given).sort().join() !== '$ttl,$value') return [given]
  return [given.$value, String(checkInteger(`the $ttl of ${what}`, given.$ttl, 1, MAX_TTL))]
}

function itemToBytes(what: string, item: unknown): string {
  const base64 = tagged(item, '$base64')
  if (base64 === undefined) return scalarToBytes(what, item)
  if (typeof base64 !== 'string' || !/^[\w+/-]*={0,2}$/.test(base64)) throw wrongArgument(what, 'base64 text', base64)
  return Buffer.from(base64, 'base64').toString('latin1')
}

function itemsOf(what: string, items: unknown): string[] {
  if (!Array.isArray(items) && !types.isSet(items)) throw wrongArgument(what, 'an array', items)
  return Array.from(items, (item) => itemToBytes(`an element of ${what}`, item))
}

function entriesOf(what: string, container: unknown): [name: string, value: unknown][] {
  if (!isPlainObject(container) && !types.isMap(container)) throw wrongArgument(what, 'a plain object', container)
  const entries = types.isMap(container) ? [...container] : Object.entries(container)
  return entries.map(([name, value]) => [scalarToBytes(`a name in ${what}`, name), value])
}

function sortedSet(what: string, key: string, members: unknown): Command[] {
  const pairs = entriesOf(what, members).flatMap(([member, given]) => {
    const score = isPlainObject(given) ? given.score : given
    const text = typeof score === 'number' || typeof score === 'string' ? String(score) : ''
    if (parseDouble(text) === undefined) throw wrongArgument(`a score in ${what}`, 'a number', given)
    return [text, member]
  })
  return [['ZADD', key].concat(pairs)]
}

function hash(what: string, key: string, fields: unknown): Command[] {
  const commands = [['HSET', key]]
  for (const [field, given] of entriesOf(what, fields)) {
    const [value, ttl] = splitTtl(`a field of ${what}`, given)
    commands[0].push(
      field,
      typeof value === 'boolean' ? String(value) : itemToBytes(`field '${field}' of ${what}`, value),
    )
    if (ttl) commands.push(['HPEXPIRE', key, ttl, 'FIELDS', '1', field])
  }
  return commands
}

/** Fields by name, or flat as XRANGE gives them. */
function entryFields(what: string, fields: unknown): string[] {
  if (!Array.isArray(fields)) {
    return entriesOf(what, fields).flatMap(([field, value]) => [field, itemToBytes(`a field of ${what}`, value)])
  }
  if (fields.length % 2) throw wrongArgument(what, 'fields, each followed by its value', fields)
  return itemsOf(what, fields)
}

/** Whether a value has the shape of XRANGE's reply, which no list can have. */
function isEntryList(value: unknown): value is [id: string, fields: unknown[]][] {
  const isEntry = (each: unknown): boolean =>
    Array.isArray(each) && each.length === 2 && typeof each[0] === 'string' && Array.isArray(each[1])
  return Array.isArray(value) && value.length > 0 && value.every(isEntry)
}

function stream(what: string, key: string, entries: readonly [id: string, fields: unknown][]): Command[] {
  let last: StreamId = MIN_ID
  const commands = entries.map(([id, fields]) => {
    const [ms, seq] = /^(\d+)-(\d+)$/.exec(id)?.slice(1).map(parseUint64) ?? []
    if (ms === undefined || seq === undefined || compareIds({ ms, seq }, last) <= 0) {
      throw wrongArgument(`an id in ${what}`, "like '1-0', and greater than the one before", id)
    }
    last = { ms, seq }
    const entry = `entry ${id} of ${what}`
    const pairs = entryFields(entry, fields)
    if (pairs.length === 0) throw wrongArgument(entry, 'an object with at least one field', fields)
    return ['XADD', key, id].concat(pairs)
  })
  // Only a group can bring an empty stream into being.
  const empty = [
    ['XGROUP', 'CREATE', key, 'load', '0', 'MKSTREAM'],
    ['XGROUP', 'DESTROY', key, 'load'],
  ]
  return commands.length > 0 ? commands : empty
}

function creation(what: string, key: string, value: unknown): Command[] {
  if (isScalar(value) || tagged(value, '$base64') !== undefined) return [['SET', key, itemToBytes(what, value)]]
  if (isEntryList(value)) return stream(what, key, value)
  if (Array.isArray(value)) return [['RPUSH', key].concat(itemsOf(what, value))]
  if (types.isSet(value) || tagged(value, '$set'))
    return [['SADD', key].concat(itemsOf(what, tagged(value, '$set') ?? value))]
  if (types.isMap(value) || tagged(value, '$zset')) return sortedSet(what, key, tagged(value, '$zset') ?? value)
  if (tagged(value, '$stream')) return stream(what, key, entriesOf(what, tagged(value, '$stream')))
  if (!isPlainObject(value)) throw wrongArgument(what, SHAPES, value)
  const fields = tagged(value, '$hash')
  return hash(what, key, isPlainObject(fields) ? fields : value)
}

/**
 * The commands that put `data` in place of the keys that it names. It checks all of the data, so that
 * a fault in it throws before anything is written. An empty collection, as in Redis, is no key.
 */
export function commandsToLoad(data: unknown, keyPrefix: string): Command[] {
  return entriesOf('the data to load', data).flatMap(([name, given]) => {
    const key = keyPrefix + name
    const what = `the value of '${name}'`
    const [value, ttl] = splitTtl(what, given)
    const commands = creation(what, key, value).filter((command) => command.length > 2)
    return [['DEL', key], ...commands, ...(ttl ? [['PEXPIRE', key, ttl]] : [])]
  })
}

/** The key that one of `commandsToLoad` sets. */
export const keyLoadedBy = (argv: readonly string[]): string => argv[argv[0] === 'XGROUP' ? 2 : 1]
