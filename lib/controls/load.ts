import { types } from 'node:util'
import type { AddedType, DataReader } from '../engine/features'
import { isFieldForm } from '../engine/field-forms'
import { parseDouble } from '../structures/numbers'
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

function isFieldValue(value: unknown): boolean {
  return isPlainObject(value) ? isFieldForm(Object.keys(value)) : typeof value !== 'object' || isScalar(value)
}

function form(value: unknown, tag: string): unknown {
  const content = tagged(value, tag)
  return isFieldValue(content) ? undefined : content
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

const readerWith = (keyPrefix: string): DataReader => ({
  tagged,
  form,
  item: itemToBytes,
  key: (what, name) => keyPrefix + itemToBytes(what, name),
  items: itemsOf,
  entries: entriesOf,
  wrong: wrongArgument,
})

/** `{ $name: [...] }` can be no hash, and is likely to be the form of a module's type. */
function refuseUnknownForm(what: string, value: Record<string, unknown>): void {
  const [name = ''] = Object.keys(value)
  const content = name.startsWith('$') ? form(value, name) : undefined
  if (!Array.isArray(content) && !isPlainObject(content)) return
  throw new TypeError(
    `ioredis-double: ${what} has the form { ${name} }, which no type of this server has. Check its spelling, and the server's 'modules'.`,
  )
}

function creation(
  what: string,
  key: string,
  value: unknown,
  addedTypes: readonly AddedType[],
  reader: DataReader,
): Command[] {
  if (isScalar(value) || tagged(value, '$base64') !== undefined) return [['SET', key, itemToBytes(what, value)]]
  for (const type of addedTypes) {
    const commands = type.commandsToLoad(what, key, value, reader)
    if (commands) return commands
  }
  if (Array.isArray(value)) return [['RPUSH', key].concat(itemsOf(what, value))]
  if (types.isSet(value) || tagged(value, '$set'))
    return [['SADD', key].concat(itemsOf(what, tagged(value, '$set') ?? value))]
  if (types.isMap(value) || tagged(value, '$zset')) return sortedSet(what, key, tagged(value, '$zset') ?? value)
  if (!isPlainObject(value)) throw wrongArgument(what, SHAPES, value)
  const fields = tagged(value, '$hash')
  if (!isPlainObject(fields)) refuseUnknownForm(what, value)
  return hash(what, key, isPlainObject(fields) ? fields : value)
}

/**
 * The commands that put `data` in place of the keys that it names. It checks all of the data, so that
 * a fault in it throws before anything is written. An empty collection, as in Redis, is no key.
 */
export function commandsToLoad(data: unknown, keyPrefix: string, addedTypes: readonly AddedType[]): Command[] {
  const reader = readerWith(keyPrefix)
  return entriesOf('the data to load', data).flatMap(([name, given]) => {
    const key = keyPrefix + name
    const what = `the value of '${name}'`
    const [value, ttl] = splitTtl(what, given)
    const commands = creation(what, key, value, addedTypes, reader).filter((command) => command.length > 2)
    return [['DEL', key], ...commands, ...(ttl ? [['PEXPIRE', key, ttl]] : [])]
  })
}

/** The key that one of `commandsToLoad` sets. */
export const keyLoadedBy = (argv: readonly string[]): string => argv[argv[0] === 'XGROUP' ? 2 : 1]
