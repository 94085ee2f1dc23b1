import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { MAX_FIELD_EXPIRY } from '../../structures/hash'
import { type ExpiryCondition, invalidExpireTime, type TimeUnit, toTimestamp } from '../shared/expiry-time'

export interface ExpireArguments {
  fields: string[]
  condition?: ExpiryCondition
}

export interface GetArguments {
  fields: string[]
  expiry?: number | 'persist'
}

export interface SetArguments {
  /** Each field followed by its value. */
  items: string[]
  condition?: 'fnx' | 'fxx'
  expiry?: number | 'keepttl'
}

/** Reads `FIELDS count field...`, which must end the command. */
export function readFieldList(call: Call, badCount = 'Number of fields must be a positive integer'): string[] {
  if (!call.accept('fields')) throw error('Mandatory argument FIELDS is missing or not at the right position')
  if (call.integerIn(1, Infinity, badCount) !== call.remaining)
    throw error('The `numfields` parameter must match the number of arguments')
  return call.rest()
}

/** The inverse of `readFieldList`. */
export const fieldList = (fields: readonly string[]): string[] => ['FIELDS', String(fields.length), ...fields]

/** Reads an amount of `unit`, and returns milliseconds since the epoch. */
export function readFieldExpiry(call: Call, unit: TimeUnit): number {
  const amount = call.int64()
  if (amount < 0) throw error('invalid expire time, must be >= 0')
  const at = toTimestamp(call, amount, unit)
  if (at > MAX_FIELD_EXPIRY) throw invalidExpireTime(call)
  return Number(at)
}
