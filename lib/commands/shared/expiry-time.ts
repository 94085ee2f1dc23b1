import { toInt64 } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import type { CommandError } from '../../protocol/reply'
import { addInt64, type Int64, multiplyInt64 } from '../../structures/numbers'

/** The four ways to give a time: seconds or milliseconds, from now or from the epoch. */
export type TimeUnit = 'ex' | 'px' | 'exat' | 'pxat'

export function isTimeUnit(word: string): word is TimeUnit {
  return word === 'ex' || word === 'px' || word === 'exat' || word === 'pxat'
}

export function invalidExpireTime({ engine, command: { name } }: Call): CommandError {
  return error(`invalid expire time in ${engine.traits.hasOldStringErrors ? name : `'${name}' command`}`)
}

/** Converts to milliseconds since the epoch, and refuses what overflows. */
export function toTimestamp(call: Call, amount: Int64, unit: TimeUnit): Int64 {
  let time = unit === 'ex' || unit === 'exat' ? multiplyInt64(amount, 1000) : amount
  if (time !== undefined && (unit === 'ex' || unit === 'px')) time = addInt64(time, call.now)
  if (time !== undefined) return time
  if (!call.engine.traits.overflowWraps) throw invalidExpireTime(call)
  const milliseconds = BigInt(amount) * (unit === 'ex' || unit === 'exat' ? 1000n : 1n)
  const wrapped = BigInt.asIntN(64, milliseconds + BigInt(unit === 'ex' || unit === 'px' ? call.now : 0))
  return toInt64(String(wrapped))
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

/** The conditions that options such as EXPIRE's name. All must hold. */
export function toConditions(options: readonly string[]): ExpiryCondition[] {
  const words = new Set<string>()
  for (const given of options) {
    if (!EXPIRY_CONDITIONS.has(given.toLowerCase())) throw error(`Unsupported option ${beforeNul(given)}`)
    words.add(given.toLowerCase())
  }
  if (words.has('nx') && words.size > 1) throw error('NX and XX, GT or LT options at the same time are not compatible')
  if (words.has('gt') && words.has('lt')) throw error('GT and LT options at the same time are not compatible')
  return [...words].map((word) => EXPIRY_CONDITIONS.get(word)!)
}

/** Removes a key, if it exists, that was to be given a time which has already come. */
export function removeOverdue(call: Call, key: string): void {
  const existed = call.engine.traits.pastTimeExpiresAtOnce ? call.db.deleteAsExpired(key) : call.db.delete(key)
  if (existed) call.propagateAs(['DEL', key])
}
