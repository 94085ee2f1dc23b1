/** A signed 64-bit integer: a number while that is exact, a bigint beyond. */
export type Int64 = number | bigint

export const INT64_MAX = 2n ** 63n - 1n
export const UINT64_MAX = 2n ** 64n - 1n
export const INT64_MIN = -(2n ** 63n)

const DOUBLE_PRECISION = 53
const LEAST_DOUBLE_EXPONENT = -1074

const DIGIT_NINE = 0x39
const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d{0,18})$/
const DECIMAL_FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const HEXADECIMAL_FLOAT = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i
const INFINITY = /^[+-]?inf(?:inity)?$/i

/** The Int64 form of `value`, or undefined if it does not fit. */
export function narrow(value: bigint): Int64 | undefined {
  if (value > INT64_MAX || value < INT64_MIN) return undefined
  const approximate = Number(value)
  return Number.isSafeInteger(approximate) ? approximate : value
}

/** Reads an integer as strictly as Redis does: no sign but `-`, no spaces, no leading zeros. */
export function parseInt64(text: string): Int64 | undefined {
  // Every write asks this of its strings, and most begin with a letter.
  if (text.length > 20 || text.charCodeAt(0) > DIGIT_NINE || !CANONICAL_INTEGER.test(text)) return undefined
  return text.length <= 15 ? Number(text) : narrow(BigInt(text))
}

/** The sum, or undefined on overflow. */
export function addInt64(a: Int64, b: Int64): Int64 | undefined {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b
  return narrow(BigInt(a) + BigInt(b))
}

/** The product, or undefined on overflow. */
export function multiplyInt64(a: Int64, b: Int64): Int64 | undefined {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a * b)) return a * b
  return narrow(BigInt(a) * BigInt(b))
}

/** Reads decimal text or an infinity. What is out of range rounds to infinity or zero. */
export function parseDecimal(text: string): number | undefined {
  if (DECIMAL_FLOAT.test(text)) return Number(text)
  if (INFINITY.test(text)) return text[0] === '-' ? -Infinity : Infinity
  return undefined
}

/** The double nearest to `significand * 2 ** exponent`, ties to even, for a positive significand. */
function nearestDouble(significand: bigint, exponent: number): number {
  const magnitude = significand.toString(2).length + exponent
  if (magnitude < LEAST_DOUBLE_EXPONENT) return 0
  const excessBits = Math.max(magnitude - DOUBLE_PRECISION, LEAST_DOUBLE_EXPONENT) - exponent
  if (!(excessBits > 0)) return Number(significand) * 2 ** exponent
  const shift = BigInt(excessBits)
  const justUnderHalf = (1n << (shift - 1n)) - 1n
  const rounded = (significand + justUnderHalf + ((significand >> shift) & 1n)) >> shift
  return Number(rounded) * 2 ** (exponent + excessBits)
}

/** Reads a hexadecimal double. What is out of range rounds to infinity or zero. */
export function parseHexadecimal(text: string): number | undefined {
  const match = HEXADECIMAL_FLOAT.exec(text)
  if (!match) return undefined
  const [, sign, whole, fraction = '', power = '0'] = match
  const significand = BigInt(`0x${whole}${fraction}`)
  const magnitude = significand === 0n ? 0 : nearestDouble(significand, Number(power) - 4 * fraction.length)
  return sign === '-' ? -magnitude : magnitude
}

/** Reads a decimal or hexadecimal double. Refuses NaN, spaces, and finite non-zero text that rounds to infinity or zero. */
export function parseDouble(text: string): number | undefined {
  let value = parseDecimal(text)
  const isDecimal = value !== undefined
  value ??= parseHexadecimal(text)
  if (value !== 0 && Number.isFinite(value)) return value
  const hasNonZeroDigit = isDecimal ? /^[^e]*[1-9]/i.test(text) : /^[^p]*[1-9a-f]/i.test(text)
  return hasNonZeroDigit ? undefined : value
}

export const RADIANS_PER_DEGREE = Math.PI / 180
