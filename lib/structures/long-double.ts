// The 80-bit floating point in which Redis on x86-64 computes INCRBYFLOAT and blocking timeouts.

/** `significand * 2 ** exponent`, or an infinity. */
export type LongDouble = { readonly significand: bigint; readonly exponent: number } | 'inf' | '-inf'

const PRECISION = 64
const MIN_EXPONENT = -16445
const MAX_MAGNITUDE_BITS = 16384
const MAX_TEXT_LENGTH = 5119
/** Beyond these exponents, any text of the allowed length is out of range. */
const MAX_DECIMAL_EXPONENT = 11000
const MAX_BINARY_EXPONENT = 40000
const PRINTED_DECIMALS = 17

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i

const ZERO: LongDouble = { significand: 0n, exponent: 0 }
const abs = (value: bigint): bigint => (value < 0n ? -value : value)
const bitLength = (value: bigint): number => value.toString(2).length

/** `numerator / denominator * 2 ** shift` for positive operands, to the nearest integer, ties to even. */
function divideRounded(numerator: bigint, denominator: bigint, shift: number): bigint {
  if (shift >= 0) numerator <<= BigInt(shift)
  else denominator <<= BigInt(-shift)
  const quotient = numerator / denominator
  const excess = 2n * (numerator % denominator) - denominator
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient
}

/** The long double nearest to `numerator / denominator * 2 ** scale`. */
function nearest(numerator: bigint, denominator: bigint, scale: number): LongDouble {
  if (numerator === 0n) return ZERO
  const magnitude = abs(numerator)
  let exponent = Math.max(bitLength(magnitude) - bitLength(denominator) + scale - PRECISION, MIN_EXPONENT)
  let significand = divideRounded(magnitude, denominator, scale - exponent)
  if (bitLength(significand) > PRECISION) significand = divideRounded(magnitude, denominator, scale - ++exponent)
  if (bitLength(significand) + exponent > MAX_MAGNITUDE_BITS) return numerator < 0n ? '-inf' : 'inf'
  return { significand: numerator < 0n ? -significand : significand, exponent }
}

/** Reads decimal or hexadecimal text. Refuses NaN, spaces and values out of range. */
export function parseLongDouble(text: string): LongDouble | undefined {
  if (text.length > MAX_TEXT_LENGTH) return undefined
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text[0] === '-' ? '-inf' : 'inf'
  const hexadecimal = HEXADECIMAL.exec(text)
  const match = hexadecimal ?? DECIMAL.exec(text)
  if (!match) return undefined

  const [, sign, whole, fraction = '', power = '0'] = match
  const digits = BigInt((hexadecimal ? '0x' : '') + whole + fraction) * (sign === '-' ? -1n : 1n)
  if (digits === 0n) return ZERO
  const exponent = Number(power) - fraction.length * (hexadecimal ? 4 : 1)
  if (Math.abs(exponent) > (hexadecimal ? MAX_BINARY_EXPONENT : MAX_DECIMAL_EXPONENT)) return undefined

  let value: LongDouble
  if (hexadecimal) value = nearest(digits, 1n, exponent)
  else if (exponent >= 0) value = nearest(digits * 10n ** BigInt(exponent), 1n, 0)
  else value = nearest(digits, 10n ** BigInt(-exponent), 0)
  return typeof value === 'string' || value.significand === 0n ? undefined : value
}

/** The sum as Redis stores it, with at most 17 decimals, or undefined if it is not finite. */
export function formatSum(a: LongDouble, b: LongDouble): string | undefined {
  if (typeof a === 'string' || typeof b === 'string') return undefined
  const scale = Math.min(a.exponent, b.exponent)
  const exact = (a.significand << BigInt(a.exponent - scale)) + (b.significand << BigInt(b.exponent - scale))
  const sum = nearest(exact, 1n, scale)
  if (typeof sum === 'string') return undefined

  const scaled = divideRounded(abs(sum.significand) * 10n ** BigInt(PRINTED_DECIMALS), 1n, sum.exponent)
  if (scaled === 0n) return '0'
  const digits = scaled.toString().padStart(PRINTED_DECIMALS + 1, '0')
  const decimals = digits.slice(-PRINTED_DECIMALS).replace(/0+$/, '')
  return (sum.significand < 0n ? '-' : '') + digits.slice(0, -PRINTED_DECIMALS) + (decimals && '.' + decimals)
}

/** `value * factor`, rounded up to an integer. An infinity stays one. */
export function ceilProduct(value: LongDouble, factor: bigint): bigint | number {
  const product = typeof value === 'string' ? value : nearest(value.significand * factor, 1n, value.exponent)
  if (typeof product === 'string') return product === 'inf' ? Infinity : -Infinity
  return -(-product.significand << BigInt(product.exponent))
}
