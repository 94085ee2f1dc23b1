import { grisu2 } from './grisu'

export type DoubleFormat = (value: number) => string

const LARGEST_PLAIN_INTEGER = 2 ** 62

/** `digits` with the point after the first one, times `10 ** exponent`, written without an exponent. */
function positional(digits: string, exponent: number): string {
  if (exponent < 0) return '0.' + '0'.repeat(-exponent - 1) + digits
  if (digits.length <= exponent + 1) return digits.padEnd(exponent + 1, '0')
  return digits.slice(0, exponent + 1) + '.' + digits.slice(exponent + 1)
}

function scientific(digits: string, exponent: number): string {
  return `${positional(digits, 0)}e${exponent < 0 ? '-' : '+'}${Math.abs(exponent)}`
}

/** A double as Redis writes it in a reply. */
export function formatDouble(value: number): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : String(value)
  if (Number.isNaN(value)) return 'nan'
  if (value < 0) return '-' + formatDouble(-value)
  if (value === Infinity) return 'inf'
  if (Number.isInteger(value) && value <= LARGEST_PLAIN_INTEGER) return BigInt(value).toString()

  const { digits, exponent: lastPlace } = grisu2(value)
  const exponent = lastPlace + digits.length - 1
  const isPositional = lastPlace >= 0 ? lastPlace < 8 : lastPlace > -7 || Math.abs(exponent) < 4
  return isPositional ? positional(digits, exponent) : scientific(digits, exponent)
}
