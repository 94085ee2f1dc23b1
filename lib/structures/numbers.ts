/** A signed 64-bit integer: a number while that is exact, a bigint beyond. */
export type Int64 = number | bigint

export const INT64_MAX = 2n ** 63n - 1n
export const INT64_MIN = -(2n ** 63n)

const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d{0,18})$/
const DECIMAL_FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const INFINITY = /^[+-]?inf(?:inity)?$/i

/** The Int64 form of `value`, or undefined if it does not fit. */
export function narrow(value: bigint): Int64 | undefined {
  if (value > INT64_MAX || value < INT64_MIN) return undefined
  const approximate = Number(value)
  return Number.isSafeInteger(approximate) ? approximate : value
}

/** Reads an integer as strictly as Redis does: no sign but `-`, no spaces, no leading zeros. */
export function parseInt64(text: string): Int64 | undefined {
  if (!CANONICAL_INTEGER.test(text)) return undefined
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

/** Reads a double. Refuses NaN, spaces, and finite non-zero text that rounds to infinity or zero. */
export function parseDouble(text: string): number | undefined {
  if (!DECIMAL_FLOAT.test(text)) {
    if (INFINITY.test(text)) return text[0] === '-' ? -Infinity : Infinity
    return undefined
  }
  const value = Number(text)
  const isOutOfRange = !Number.isFinite(value) || (value === 0 && /^[^e]*[1-9]/i.test(text))
  return isOutOfRange ? undefined : value
}
