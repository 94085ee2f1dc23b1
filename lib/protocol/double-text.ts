import { grisu2 } from './grisu'

const LARGEST_PLAIN_INTEGER = 2 ** 62
const FULL_PRECISION = 17

/** `digits` with the point after the first one, times `10 ** exponent`, written without an exponent. */
function positional(digits: string, exponent: number): string {
  if (exponent < 0) return '0.' + '0'.repeat(-exponent - 1) + digits
  if (digits.length <= exponent + 1) return digits.padEnd(exponent + 1, '0')
  return digits.slice(0, exponent + 1) + '.' + digits.slice(exponent + 1)
}

function scientific(digits: string, exponent: number, exponentWidth: number): string {
  return `${positional(digits, 0)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(exponentWidth, '0')}`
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
  return isPositional ? positional(digits, exponent) : scientific(digits, exponent, 1)
}

/** A double as C's `%.17g` writes it, which is how ZSCAN gives the scores of a large sorted set. */
export function formatDoubleInFull(value: number): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return formatDouble(value)
  if (value < 0) return '-' + formatDoubleInFull(-value)

  // JavaScript rounds an exact tie up, and C to the even digit.
  const longer = value.toExponential(100)
  const isTieAfterEvenDigit = /^\d\.\d{15}[02468]50*e/.test(longer)
  const [mantissa, exponentText] = (isTieAfterEvenDigit ? longer : value.toExponential(FULL_PRECISION - 1)).split('e')
  const digits = mantissa.replace('.', '').slice(0, FULL_PRECISION).replace(/0+$/, '')
  const exponent = Number(exponentText)
  return exponent >= -4 && exponent < FULL_PRECISION ? positional(digits, exponent) : scientific(digits, exponent, 2)
}
