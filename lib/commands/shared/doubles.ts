// Doubles as arguments. A score is read strictly, and a bound or one of SORT's weights more loosely.
import { error } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { Traits } from '../../engine/traits'
import { beforeNul } from '../../protocol/bytes'
import { parseDecimal, parseDouble, parseHexadecimal } from '../../structures/numbers'

const LEAST_NORMAL_DOUBLE = 2 ** -1022

const withoutLeadingSpace = (text: string): string => text.replace(/^[ \t-\r]+/, '')

export function readDouble(call: Call, message = 'value is not a valid float'): number {
  const text = call.next()
  const value = call.engine.traits.doublesAreStrictlyDecimal ? parseDecimalInRange(text) : parseDouble(text)
  if (value === undefined) throw error(message)
  return value
}

function parseDecimalInRange(text: string): number | undefined {
  return parseDecimal(text) === undefined ? undefined : parseDouble(text)
}

/** A bound ends at a NUL, and may be empty or out of range. */
export function parseBound(bound: string, traits: Traits): number | undefined {
  const text = beforeNul(bound) || '0'
  if (!traits.readsDoublesAsC) return parseDecimal(text)
  const number = withoutLeadingSpace(text)
  return parseDecimal(number) ?? parseHexadecimal(number)
}

/** A weight is read as a bound is, but some versions refuse one that is out of range. */
export function parseWeight(weight: string, traits: Traits): number | undefined {
  const text = beforeNul(weight)
  if (traits.doublesAreStrictlyDecimal) return parseDecimalInRange(text)
  if (!traits.readsDoublesAsC) return parseDecimal(text || '0')
  const value = parseDouble(withoutLeadingSpace(text || '0'))
  return value && Math.abs(value) < LEAST_NORMAL_DOUBLE ? undefined : value
}
