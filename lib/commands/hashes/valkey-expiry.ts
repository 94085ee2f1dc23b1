// Valkey's commands of field expiry. They have the names and replies of Redis's, and their own checks, events and encoding.
import { syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { inPairs } from '../../protocol/reply'
import { HashValue } from '../../structures/hash'
import { type ExpiryCondition, type TimeUnit, toConditions } from '../shared/expiry-time'
import { allMissing, Outcome, persistFields, timesToLive } from './expiry'
import { fieldList } from './field-arguments'
import { takeFields } from './get-and-set'
import { editFields, withoutExpired } from './lookup'
import {
  expiryOf,
  readAccessOptions,
  readCountedList,
  readFieldList,
  takeOptionWords,
  toFieldExpiry,
} from './valkey-arguments'

/** Only a hash table can hold a field with a TTL. */
function setExpiry(hash: HashValue, field: string, at: number): void {
  hash.isCompact = false
  hash.expire(field, at)
}

/** Reports fields that were deleted because their new time had come. */
function reportExpired(call: Call<'counters'>, key: string, fields: readonly string[]): void {
  call.engine.counters.expiredSubkeys += fields.length
  call.db.changed(key, 'hexpired', fields.length)
  call.propagateAs(['HDEL', key, ...fields])
}

function expireFields(
  call: Call<'counters'>,
  key: string,
  hash: HashValue,
  fields: readonly string[],
  at: number,
  conditions: readonly ExpiryCondition[] = [],
): number[] {
  const isDue = at <= call.engine.expiryTime
  const affected: string[] = []
  const outcomes = fields.map((field) => {
    if (!hash.has(field) || hash.expiresAt(field) <= call.engine.expiryTime) return Outcome.missing
    if (!conditions.every((holds) => holds(hash.expiresAt(field), at))) return Outcome.refused
    affected.push(field)
    if (isDue) hash.delete(field)
    else setExpiry(hash, field, at)
    return isDue ? Outcome.deleted : Outcome.done
  })
  if (affected.length === 0) return outcomes
  if (isDue) reportExpired(call, key, affected)
  else {
    call.db.changed(key, 'hexpire', affected.length)
    call.propagateAs(['HPEXPIREAT', key, String(at), ...fieldList(affected)])
  }
  return outcomes
}

function expire(call: Call<'counters'>, unit: TimeUnit): number[] {
  const [key, amount] = call.take(2)
  const conditions = toConditions(takeOptionWords(call))
  const fields = readCountedList(call)
  const at = toFieldExpiry(call, amount, unit)
  const hash = call.db.edit(key, HashValue)
  return hash ? expireFields(call, key, hash, fields, at, conditions) : allMissing(fields)
}

function timeToLive(call: Call, unit: TimeUnit): number[] {
  const key = call.next()
  const fields = readFieldList(call, syntaxError)
  return timesToLive(call, call.db.read(key, HashValue), fields, unit, Math.round)
}

export const handlers: Handlers<'counters'> = {
  hexpire: (call) => expire(call, 'ex'),
  hpexpire: (call) => expire(call, 'px'),
  hexpireat: (call) => expire(call, 'exat'),
  hpexpireat: (call) => expire(call, 'pxat'),
  httl: (call) => timeToLive(call, 'ex'),
  hpttl: (call) => timeToLive(call, 'px'),
  hexpiretime: (call) => timeToLive(call, 'exat'),
  hpexpiretime: (call) => timeToLive(call, 'pxat'),

  hpersist(call) {
    const key = call.next()
    const fields = readFieldList(call)
    const hash = call.db.edit(key, HashValue)
    return hash ? persistFields(call, key, hash, fields) : allMissing(fields)
  },

  hgetdel(call) {
    const key = call.next()
    const fields = readFieldList(call)
    return takeFields(call, key, editFields(call, key, fields), fields)
  },

  hgetex(call) {
    const key = call.next()
    const options = readAccessOptions(call, 'hgetex')
    const fields = readCountedList(call)
    const hash = withoutExpired(call, key, call.db.read(key, HashValue), fields)
    const at = expiryOf(call, options)
    const values = fields.map((field) => hash?.get(field) ?? null)
    if (hash && options.ttl === 'persist') persistFields(call, key, hash, fields)
    if (!hash || at === undefined) return values
    // A field that is named twice has gone by the second time, if its new time has come.
    return expireFields(call, key, hash, fields, at).map((outcome, index) => (outcome < 0 ? null : values[index]))
  },

  hsetex(call) {
    const { db } = call
    const key = call.next()
    const options = readAccessOptions(call, 'hsetex')
    const { keyCondition, fieldCondition, ttl } = options
    const items = readCountedList(call, 2)
    const pairs = inPairs(items)
    const fields = pairs.map(([field]) => field)
    const existing = editFields(call, key, fields)
    if (keyCondition && Boolean(existing) !== (keyCondition === 'xx')) return 0
    const at = expiryOf(call, options)
    const meetsCondition = (field: string): boolean => Boolean(existing?.has(field)) === (fieldCondition === 'fxx')
    if (fieldCondition && !fields.every(meetsCondition)) return 0

    const hash = existing ?? db.editOrCreate(key, HashValue)
    hash.prepareFor(pairs.length)
    if (at !== undefined && at <= call.engine.expiryTime) {
      db.changedMetadata(key, 'hset', 0)
      db.changedMetadata(key, 'hexpire', 0)
      for (const field of fields) hash.delete(field)
      reportExpired(call, key, fields)
      return 1
    }
    for (const [field, value] of pairs) {
      if (ttl) hash.setKeepingExpiry(field, value)
      else hash.set(field, value)
      if (at !== undefined) setExpiry(hash, field, at)
    }
    db.changed(key, 'hset', pairs.length)
    if (at === undefined) return 1
    db.changed(key, 'hexpire', 0)
    call.propagateAs(['HSETEX', key, 'PXAT', String(at), 'FIELDS', String(pairs.length), ...items])
    return 1
  },
}
