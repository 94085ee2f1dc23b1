import { INT64_MAX, INT64_MIN, narrow, UINT64_MAX } from '../../../structures/numbers'

/** A number that was written with a point or an exponent, or came from one. It keeps `2.0` apart from `2`. */
export class Float {
  constructor(readonly value: number) {}
}

/** An integer is a number while that is exact, and a bigint from there to the ends of 64 bits, signed or unsigned. */
export type JsonNumber = number | bigint | Float

export const isNumber = (value: unknown): value is JsonNumber =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof Float

export const magnitudeOf = (number: JsonNumber): number | bigint => (number instanceof Float ? number.value : number)

export const isInt64 = (number: JsonNumber): number is number | bigint =>
  typeof number === 'number' || (typeof number === 'bigint' && number <= INT64_MAX)

/** From digits with an optional sign. What 64 bits cannot hold is a float, and so is -0. */
export function integerFrom(digits: string): JsonNumber {
  const value = Number(digits)
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? new Float(value) : value
  if (Math.abs(value) > 2 ** 64) return new Float(value)
  const exact = BigInt(digits)
  return exact >= INT64_MIN && exact <= UINT64_MAX ? exact : new Float(value)
}

/** The shortest digits, always with a point or an exponent. */
export function floatText(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0'
  const size = Math.abs(value)
  if (size >= 1e16 || size < 1e-5) return value.toExponential().replace('e+', 'e')
  return Number.isInteger(value) ? `${value}.0` : String(value)
}

export interface Arithmetic {
  /** Undefined if the result is no integer. */
  integers(a: bigint, b: bigint): bigint | undefined
  floats(a: number, b: number): number
}

function wrappingPower(base: bigint, exponent: bigint): bigint {
  let result = 1n
  for (; exponent > 0n; exponent >>= 1n) {
    if (exponent & 1n) result = BigInt.asIntN(64, result * base)
    base = BigInt.asIntN(64, base * base)
  }
  return result
}

export const ADDITION: Arithmetic = { integers: (a, b) => a + b, floats: (a, b) => a + b }
export const MULTIPLICATION: Arithmetic = { integers: (a, b) => a * b, floats: (a, b) => a * b }
export const POWER: Arithmetic = {
  integers: (a, b) => (b < 0n ? undefined : wrappingPower(a, b)),
  floats: (a, b) => a ** b,
}

/** Two signed integers give one, which wraps around as in Redis. Undefined if the result is not finite. */
export function calculate(arithmetic: Arithmetic, a: JsonNumber, b: JsonNumber): JsonNumber | undefined {
  const integer = isInt64(a) && isInt64(b) ? arithmetic.integers(BigInt(a), BigInt(b)) : undefined
  if (integer !== undefined) return narrow(BigInt.asIntN(64, integer))
  const result = arithmetic.floats(Number(magnitudeOf(a)), Number(magnitudeOf(b)))
  return Number.isFinite(result) ? new Float(result) : undefined
}
