import { toInt64 } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { CommandError } from '../../protocol/reply'
import { addInt64, type Int64, multiplyInt64 } from '../../structures/numbers'

/** The four ways to give a time: seconds or milliseconds, from now or from the epoch. */
export type TimeUnit = 'ex' | 'px' | 'exat' | 'pxat'

export function isTimeUnit(word: string): word is TimeUnit {
  return word === 'ex' || word === 'px' || word === 'exat' || word === 'pxat'
}

export const invalidExpireTime = (call: Call): CommandError =>
  error(`invalid expire time in '${call.command.name}' command`)

/** Converts to milliseconds since the epoch, and refuses what overflows. */
export function toTimestamp(call: Call, amount: Int64, unit: TimeUnit): Int64 {
  let time = unit === 'ex' || unit === 'exat' ? multiplyInt64(amount, 1000) : amount
  if (time !== undefined && (unit === 'ex' || unit === 'px')) time = addInt64(time, call.now)
  if (time === undefined) throw invalidExpireTime(call)
  return time
}

/** Like `toTimestamp`, for the commands that take only a positive amount. */
export function parseTimestamp(call: Call, text: string, unit: TimeUnit): Int64 {
  const amount = toInt64(text)
  if (amount <= 0) throw invalidExpireTime(call)
  return toTimestamp(call, amount, unit)
}

/** Whether a new expiry may replace the present one, which is Infinity without a TTL. */
export type ExpiryCondition = (present: Int64, next: Int64) => boolean

export const EXPIRY_CONDITIONS = new Map<string, ExpiryCondition>([
  ['nx', (present) => present === Infinity],
  ['xx', (present) => present !== Infinity],
  ['gt', (present, next) => next > present],
  ['lt', (present, next) => next < present],
])
