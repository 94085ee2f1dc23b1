// The commands that read or write fields and change their lifetime in one step.
import { error, wrongArity } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import { inPairs } from '../../protocol/reply'
import { HashValue } from '../../structures/hash'
import { isTimeUnit } from '../shared/expiry-time'
import { anyOrder } from './any-order'
import { expireFields, persistFields } from './expiry'
import { type GetArguments, readFieldExpiry, readFieldList, type SetArguments } from './field-arguments'
import { editFields, withoutExpired } from './lookup'

function readSetArguments(call: Call): SetArguments {
  if (call.engine.traits.fieldOptionsComeInAnyOrder) return anyOrder().readSetArguments(call)
  const options: Omit<SetArguments, 'items'> = {}
  while (!call.accept('fields')) {
    if (!call.hasMore) throw wrongArity(call.command.name)
    const given = call.next()
    const word = given.toLowerCase()
    if (word === 'fnx' || word === 'fxx') {
      if (options.condition) throw error('Only one of FXX or FNX arguments can be specified')
      options.condition = word
    } else if (word === 'keepttl' || isTimeUnit(word)) {
      if (options.expiry !== undefined)
        throw error('Only one of EX, PX, EXAT, PXAT or KEEPTTL arguments can be specified')
      options.expiry = word === 'keepttl' ? word : readFieldExpiry(call, word)
    } else throw error(`unknown argument: ${beforeNul(given)}`)
  }
  if (call.remaining < 3 || 2 * call.integerIn(1, 2 ** 31 - 1, 'invalid number of fields') !== call.remaining)
    throw wrongArity(call.command.name)
  return { ...options, items: call.rest() }
}

function readGetOption(call: Call): number | 'persist' | undefined {
  if (call.accept('persist')) return 'persist'
  const unit = (['ex', 'px', 'exat', 'pxat'] as const).find((word) => call.accept(word))
  return unit && readFieldExpiry(call, unit)
}

function readGetArguments(call: Call): GetArguments {
  if (call.engine.traits.fieldOptionsComeInAnyOrder) return anyOrder().readGetArguments(call)
  const expiry = readGetOption(call)
  if (call.remaining < 2) throw wrongArity(call.command.name)
  return { expiry, fields: readFieldList(call) }
}

/** Deletes the fields, reports the write, and returns the values that they had. */
export function takeFields(
  call: Call,
  key: string,
  hash: HashValue | undefined,
  fields: readonly string[],
): (string | null)[] {
  const deleted: string[] = []
  const values = fields.map((field) => {
    const value = hash?.get(field) ?? null
    if (hash?.delete(field)) deleted.push(field)
    return value
  })
  if (deleted.length > 0) {
    call.db.changed(key, 'hdel', deleted.length)
    call.propagateAs(['HDEL', key, ...deleted])
  }
  return values
}

export const getAndSetHandlers: Handlers = {
  hgetdel(call) {
    const key = call.next()
    const found = call.db.edit(key, HashValue)
    const fields = readFieldList(call)
    return takeFields(call, key, withoutExpired(call, key, found, fields), fields)
  },

  hgetex(call) {
    const key = call.next()
    const found = call.db.edit(key, HashValue)
    const { expiry, fields } = readGetArguments(call)
    const hash = withoutExpired(call, key, found, fields)
    if (!hash || expiry === undefined) return fields.map((field) => hash?.get(field) ?? null)

    const values = fields.map((field) => hash.get(field) ?? null)
    if (expiry === 'persist') {
      hash.prepareForExpiry()
      persistFields(call, key, hash, fields)
      return values
    }
    // A field that is named twice has gone by the second time, if its new time has come.
    return expireFields(call, key, hash, fields, expiry).map((outcome, index) => (outcome < 0 ? null : values[index]))
  },

  hsetex(call) {
    const key = call.next()
    const { condition, expiry, items } = readSetArguments(call)
    const pairs = inPairs(items)
    const fields = pairs.map(([field]) => field)
    const existing = editFields(call, key, condition || expiry === 'keepttl' ? fields : [])
    if (condition && !fields.every((field) => Boolean(existing?.has(field)) === (condition === 'fxx'))) return 0

    const hash = existing ?? call.db.editOrCreate(key, HashValue)
    hash.prepareFor(pairs.length)
    for (const [field, value] of pairs) {
      if (expiry === undefined) hash.set(field, value)
      else hash.setKeepingExpiry(field, value)
    }
    call.db.changed(key, 'hset', pairs.length)
    if (typeof expiry === 'number') {
      call.propagateAs(['HSET', key, ...items])
      expireFields(call, key, hash, fields, expiry)
      // Unless the time has come, the two steps are logged as one.
      const options = [...(condition ? [condition.toUpperCase()] : []), 'PXAT', String(expiry)]
      if (expiry > call.engine.expiryTime)
        call.effects = [['HSETEX', key, ...options, 'FIELDS', String(pairs.length), ...items]]
    }
    return 1
  },
}
