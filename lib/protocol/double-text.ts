const LARGEST_PLAIN_INTEGER = 2 ** 62

/** A double as Redis writes it in a reply. */
export function formatDouble(value: number): string {
  if (Number.isSafeInteger(value)) return Object.is(value, -0) ? '-0' : String(value)
  if (Number.isNaN(value)) return 'nan'
  if (value < 0) return '-' + formatDouble(-value)
  if (value === Infinity) return 'inf'
  if (Number.isInteger(value) && value <= LARGEST_PLAIN_INTEGER) return BigInt(value).toString()

  const scientific = value.toExponential()
  const [mantissa, exponentText] = scientific.split('e')
  const digits = mantissa.replace('.', '')
  const exponent = Number(exponentText)
  const decimals = digits.length - 1 - exponent
  if (decimals <= 0) return exponent < digits.length + 7 ? digits + '0'.repeat(-decimals) : scientific
  if (decimals >= 7 && Math.abs(exponent) >= 4) return scientific
  if (exponent < 0) return '0.' + '0'.repeat(-exponent - 1) + digits
  return digits.slice(0, exponent + 1) + '.' + digits.slice(exponent + 1)
}
