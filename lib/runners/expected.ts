// What a test hands to a matcher, checked and put in the form that the server reports.
import { types } from 'node:util'
import { checkOptions, isPlainObject, wrongArgument } from '../controls/checks'
import { isScalar, scalarToBytes, valueFromBytes } from '../controls/text'
import type { AsymmetricMatcher, TtlRange } from './matcher-types'

type Equality = (actual: unknown, expected: unknown) => boolean

/** Bun's have no method, only a tag such as `ExpectAny`, so the runner's own equality must apply them. */
function isAsymmetric(value: unknown): boolean {
  if (/^\[object Expect[A-Z]/.test(Object.prototype.toString.call(value))) return true
  return typeof (value as Partial<AsymmetricMatcher> | null | undefined)?.asymmetricMatch === 'function'
}

/** Numbers and UTF-8 Buffers become text, as in Redis. What no server could hold throws, lest `.not` always pass. */
export function asItem(what: string, item: unknown): unknown {
  return isAsymmetric(item) ? item : valueFromBytes(scalarToBytes(what, item))
}

export function asValue(value: unknown): unknown {
  if (isAsymmetric(value) || isScalar(value)) return asItem('the expected value', value)
  if (Array.isArray(value)) return value.map(asValue)
  if (types.isSet(value)) return new Set(Array.from(value, asValue))
  if (types.isMap(value)) return new Map(Array.from(value, ([member, score]) => [asValue(member), score]))
  if (isPlainObject(value)) return Object.fromEntries(Object.entries(value).map(([name, v]) => [name, asValue(v)]))
  throw wrongArgument('the expected value', 'a string, number, Buffer, array, Set, Map or plain object', value)
}

export function asArguments(args: unknown): unknown {
  if (isAsymmetric(args)) return args
  if (!Array.isArray(args)) throw wrongArgument('the expected arguments', 'an array', args)
  return args.map((arg) => asItem('an expected argument', arg))
}

/** A test of a key's TTL in seconds, which is `null` if the key never expires. */
export function ttlTest(expected: unknown, isEqual: Equality): (seconds: number | null) => boolean {
  if (isAsymmetric(expected)) return (seconds) => seconds !== null && isEqual(seconds, expected)
  if (expected === null || (Number.isInteger(expected) && Number(expected) >= 0)) return (ttl) => ttl === expected
  if (!isPlainObject(expected)) throw wrongArgument('the expected TTL', 'whole seconds, { min, max } or null', expected)
  checkOptions('a TTL range', expected, ['min', 'max'])
  const { min = 0, max = Infinity } = expected as TtlRange
  if (typeof min !== 'number' || typeof max !== 'number' || !(min <= max)) {
    throw wrongArgument('a TTL range', 'numbers of seconds, with min no greater than max', expected)
  }
  return (seconds) => seconds !== null && seconds >= min && seconds <= max
}
