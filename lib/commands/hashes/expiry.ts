import type { Call, Handlers } from '../../engine/handlers'
import { HashValue } from '../../structures/hash'
import { EXPIRY_CONDITIONS, type ExpiryCondition, type TimeUnit } from '../shared/expiry-time'
import { anyOrder } from './any-order'
import { type ExpireArguments, fieldList, readFieldExpiry, readFieldList } from './field-arguments'

/** What these commands answer for each field. */
export const Outcome = { missing: -2, noExpiry: -1, refused: 0, done: 1, deleted: 2 } as const

const always: ExpiryCondition = () => true

/** Gives each field that meets `condition` the time `at`, or deletes it if that has come, and reports the write. */
export function expireFields(
  call: Call,
  key: string,
  hash: HashValue,
  fields: readonly string[],
  at: number,
  condition = always,
): number[] {
  const isDue = at <= call.engine.expiryTime
  const affected: string[] = []
  hash.prepareForExpiry()
  const outcomes = fields.map((field) => {
    if (!hash.has(field)) return Outcome.missing
    if (!condition(hash.expiresAt(field), at)) return Outcome.refused
    affected.push(field)
    if (isDue) hash.delete(field)
    else hash.expire(field, at)
    return isDue ? Outcome.deleted : Outcome.done
  })
  if (affected.length > 0) {
    call.db.changed(key, isDue ? 'hdel' : 'hexpire', affected.length)
    call.propagateAs(isDue ? ['HDEL', key, ...affected] : ['HPEXPIREAT', key, String(at), ...fieldList(affected)])
  }
  return outcomes
}

/** Takes away each field's TTL, and reports the write. */
export function persistFields(call: Call, key: string, hash: HashValue, fields: readonly string[]): number[] {
  const outcomes = fields.map((field) => {
    if (!hash.has(field) || hash.expiresAt(field) <= call.engine.expiryTime) return Outcome.missing
    return hash.persist(field) ? Outcome.done : Outcome.noExpiry
  })
  const affected = fields.filter((_, index) => outcomes[index] === Outcome.done)
  if (affected.length > 0) {
    call.db.changed(key, 'hpersist', affected.length)
    call.propagateAs(['HPERSIST', key, ...fieldList(affected)])
  }
  return outcomes
}

export const allMissing = (fields: readonly string[]): number[] => fields.map(() => Outcome.missing)

function readExpireArguments(call: Call): ExpireArguments {
  if (call.engine.traits.fieldOptionsComeInAnyOrder) return anyOrder().readExpireArguments(call)
  const condition = [...EXPIRY_CONDITIONS].find(([word]) => call.accept(word))?.[1]
  return { condition, fields: readFieldList(call, 'Parameter `numFields` should be greater than 0') }
}

function expire(call: Call, unit: TimeUnit): number[] {
  const key = call.next()
  const hash = call.db.edit(key, HashValue)
  const at = readFieldExpiry(call, unit)
  const { fields, condition } = readExpireArguments(call)
  return hash ? expireFields(call, key, hash, fields, at, condition) : allMissing(fields)
}

export function timesToLive(
  call: Call,
  hash: HashValue | undefined,
  fields: readonly string[],
  unit: TimeUnit,
  round: (seconds: number) => number,
): number[] {
  return fields.map((field) => {
    const at = hash?.has(field) ? hash.expiresAt(field) : -Infinity
    if (at <= call.engine.expiryTime) return Outcome.missing
    if (at === Infinity) return Outcome.noExpiry
    const milliseconds = unit === 'ex' || unit === 'px' ? at - call.now : at
    return unit === 'px' || unit === 'pxat' ? milliseconds : round(milliseconds / 1000)
  })
}

function timeToLive(call: Call, unit: TimeUnit): number[] {
  const hash = call.db.read(call.next(), HashValue)
  return timesToLive(call, hash, readFieldList(call), unit, Math.ceil)
}

export const fieldExpiryHandlers: Handlers = {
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
    const hash = call.db.edit(key, HashValue)
    const fields = readFieldList(call)
    return hash ? persistFields(call, key, hash, fields) : allMissing(fields)
  },
}
