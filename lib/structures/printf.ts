// C's %f, %e and %g for finite doubles. JavaScript rounds an exact tie up, where C rounds it to even.
import { formatDouble } from '../protocol/double-text'

const MAX_DIGITS = 100

/** Whether `text`, cut after `kept` characters, lies exactly half way and ends in an even digit. */
function isEvenTie(text: string, kept: number): boolean {
  return /^\.?50*$/.test(text.slice(kept)) && Number(text[kept - 1]) % 2 === 0
}

/** A tie at `decimals` places is an odd multiple of this power of two. Digits alone, being rounded, can feign one. */
const canTie = (magnitude: number, decimals: number): boolean => (magnitude * 2 ** (decimals + 1)) % 2 === 1

const signOf = (value: number): string => (value < 0 || Object.is(value, -0) ? '-' : '')

export function formatFixed(value: number, decimals: number): string {
  const magnitude = Math.abs(value)
  if (magnitude >= 1e21) return BigInt(value) + (decimals > 0 ? '.' + '0'.repeat(decimals) : '')
  if (!canTie(magnitude, decimals)) return signOf(value) + magnitude.toFixed(decimals)
  const exact = magnitude.toFixed(MAX_DIGITS)
  const kept = exact.indexOf('.') + (decimals > 0 ? decimals + 1 : 0)
  return signOf(value) + (isEvenTie(exact, kept) ? exact.slice(0, kept) : magnitude.toFixed(decimals))
}

export function formatExponential(value: number, decimals: number): string {
  const magnitude = Math.abs(value)
  let [digits, exponent] = magnitude.toExponential(decimals).split('e')
  // Rounding up may have raised the exponent.
  if (canTie(magnitude, decimals - Number(exponent)) || canTie(magnitude, decimals - Number(exponent) + 1)) {
    const [exact, exactExponent] = magnitude.toExponential(MAX_DIGITS).split('e')
    const kept = decimals > 0 ? decimals + 2 : 1
    if (canTie(magnitude, decimals - Number(exactExponent)) && isEvenTie(exact, kept)) {
      ;[digits, exponent] = [exact.slice(0, kept), exactExponent]
    }
  }
  return `${signOf(value)}${digits}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`
}

/** `keepsZeros` is the `#` flag. */
export function formatGeneral(value: number, precision: number, keepsZeros = false): string {
  if (!keepsZeros && value !== 0 && Number.isSafeInteger(value)) {
    const plain = String(value)
    if (plain.length <= precision) return plain
  }
  const significant = Math.max(precision, 1)
  const scientific = formatExponential(value, significant - 1)
  const exponent = Number(scientific.slice(scientific.indexOf('e') + 1))
  const isPlain = exponent >= -4 && exponent < significant
  const decimals = significant - 1 - exponent
  // A double that is large enough to be plain has only zeros past MAX_DIGITS.
  const zeros = '0'.repeat(Math.max(decimals - MAX_DIGITS, 0))
  const text = isPlain ? formatFixed(value, decimals - zeros.length) + zeros : scientific
  return keepsZeros || !text.includes('.') ? text : text.replace(/\.?0*(?=e|$)/, '')
}

/** `%.17g`, in which Redis gives a few doubles, such as ZSCAN's scores of a large sorted set. */
export function formatDoubleInFull(value: number): string {
  return Number.isFinite(value) ? formatGeneral(value, 17) : formatDouble(value)
}
