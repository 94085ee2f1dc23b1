// What a test hands to a matcher, checked and put in the form that the server reports.
import { types } from 'node:util'
import { checkOptions, isPlainObject, wrongArgument } from '../controls/checks'
import { onDemand } from '../controls/on-demand'
import { isScalar, scalarToBytes, valueFromBytes } from '../controls/text'
import type { AsymmetricMatcher, TtlRange } from './matcher-types'

type Equality = (actual: unknown, expected: unknown) => boolean

/** The tagged forms whose contents are Redis strings. */
const TEXT_TAGS = ['$hash', '$stream']

/** Bun's have no method, only a tag such as `ExpectAny`, so the runner's own equality must apply them. */
function isAsymmetric(value: unknown): boolean {
  if (/^\[object Expect[A-Z]/.test(Object.prototype.toString.call(value))) return true
  return typeof (value as Partial<AsymmetricMatcher> | null | undefined)?.asymmetricMatch === 'function'
}

/** Numbers and UTF-8 Buffers become text, as in Redis. What no server could hold throws, lest `.not` always pass. */
export function asItem(what: string, item: unknown): unknown {
  return isAsymmetric(item) ? item : valueFromBytes(scalarToBytes(what, item))
}

function asValue(value: unknown): unknown {
  if (isAsymmetric(value) || isScalar(value)) return asItem('the expected value', value)
  if (Array.isArray(value)) return value.map(asValue)
  if (types.isSet(value)) return new Set(Array.from(value, asValue))
  if (types.isMap(value)) return new Map(Array.from(value, ([member, score]) => [asValue(member), score]))
  if (isPlainObject(value)) return Object.fromEntries(Object.entries(value).map(([name, v]) => [name, asValue(v)]))
  throw wrongArgument('the expected value', 'a string, number, Buffer, array, Set, Map or plain object', value)
}

/** The name in `{ $name: content }`. */
function tagOf(value: unknown): string | undefined {
  const names = isPlainObject(value) && !isAsymmetric(value) ? Object.keys(value) : []
  return names.length === 1 && names[0].startsWith('$') ? names[0] : undefined
}

/** A document that JavaScript cannot hold exactly is dumped as text. This is the nearest value, in which 2.0 is 2. */
function asJsonValue(dumped: unknown): unknown {
  if (tagOf(dumped) !== '$jsonText') return dumped
  const { nearestValue } = require('../features/json/data') as typeof import('../features/json/data')
  return { $json: nearestValue((dumped as { $jsonText: [string] }).$jsonText[0], onDemand.dump().decoder) }
}

/** Any document in the form of `$jsonText`. */
function asJsonText(dumped: unknown): unknown {
  return tagOf(dumped) === '$json' ? { $jsonText: [JSON.stringify((dumped as { $json: unknown }).$json)] } : dumped
}

/** A test of a value as `server.dump()` gives it. The tagged forms of added types hold more than text, and stay as they are. */
export function valueTest(expected: unknown, isEqual: Equality): (dumped: unknown) => boolean {
  const tag = tagOf(expected)
  if (tag === '$json') return (dumped) => isEqual(asJsonValue(dumped), expected)
  if (tag === '$jsonText') return (dumped) => isEqual(asJsonText(dumped), expected)
  const wanted = tag === undefined || TEXT_TAGS.includes(tag) ? asValue(expected) : expected
  return (dumped) => isEqual(dumped, wanted)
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
