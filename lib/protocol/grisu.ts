// Loitsch's Grisu2. It works in 64-bit fixed point and stays clear of its own rounding error, so now and
// then its digits are longer than JavaScript's shortest ones, or end differently. Clients see that text.

/** `digits * 10 ** exponent`. */
export interface Decimal {
  readonly digits: string
  readonly exponent: number
}

/** `10 ** decimalExponent`, rounded to `significand * 2 ** binaryExponent` with 64 significant bits. */
interface PowerOfTen {
  readonly decimalExponent: number
  readonly significand: bigint
  readonly binaryExponent: number
}

const LEAST_POWER = -348
const POWER_STEP = 8
const MOST_FRACTION_BITS = 60
const HALF_WORD = 1n << 63n
const HIDDEN_BIT = 1n << 52n

const powers: PowerOfTen[] = []
const bits = new DataView(new ArrayBuffer(8))

function computePower(decimalExponent: number): PowerOfTen {
  const binaryExponent = Math.floor(decimalExponent * Math.log2(10)) - 63
  const numerator = (10n ** BigInt(Math.max(decimalExponent, 0))) << BigInt(Math.max(-binaryExponent, 0))
  const denominator = (10n ** BigInt(Math.max(-decimalExponent, 0))) << BigInt(Math.max(binaryExponent, 0))
  return { decimalExponent, binaryExponent, significand: (2n * numerator + denominator) / (2n * denominator) }
}

/** The least tabulated power that brings a 64-bit number with this exponent within the fixed-point format. */
function scaleFor(binaryExponent: number): PowerOfTen {
  const needed = Math.ceil((-MOST_FRACTION_BITS - 1 - binaryExponent) * Math.log10(2))
  const index = Math.ceil((needed - LEAST_POWER) / POWER_STEP)
  return (powers[index] ??= computePower(LEAST_POWER + index * POWER_STEP))
}

/** Lowers `digits`, which lie `gap` below the interval's top, while that stays inside and comes nearer `target`. */
function approach(digits: bigint, unit: bigint, gap: bigint, width: bigint, target: bigint): string {
  for (; gap + unit <= width && 2n * (target - gap) > unit; gap += unit) digits--
  return digits.toString()
}

/** Decimal digits that read back as `value`, which must be positive and finite. */
export function grisu2(value: number): Decimal {
  bits.setFloat64(0, value)
  const biasedExponent = bits.getUint16(0) >> 4
  const stored = bits.getBigUint64(0) & (HIDDEN_BIT - 1n)
  const significand = biasedExponent === 0 ? stored : stored | HIDDEN_BIT
  const spareBits = biasedExponent === 0 ? 64 - stored.toString(2).length : 11
  const binaryExponent = Math.max(biasedExponent, 1) - 1075 - spareBits

  // Text between the midpoints to the neighbouring doubles reads back as this one.
  const exact = significand << BigInt(spareBits)
  const reachUp = 1n << BigInt(spareBits - 1)
  const reachDown = stored === 0n ? reachUp / 2n : reachUp
  const power = scaleFor(binaryExponent)
  const scaled = (word: bigint): bigint => (word * power.significand + HALF_WORD) >> 64n
  const top = scaled(exact + reachUp) - 1n
  let width = top - scaled(exact - reachDown) - 1n
  let target = top - scaled(exact)

  // Cut the top of the interval off at the coarsest decimal place that leaves it inside.
  const point = BigInt(-(binaryExponent + power.binaryExponent + 64))
  const one = 1n << point
  let digits = top >> point
  let gap = top - (digits << point)
  let exponent = -power.decimalExponent
  let unit = one
  if (gap <= width) {
    for (; top % (unit * 10n) <= width; unit *= 10n) exponent++
    return { digits: approach(top / unit, unit, top % unit, width, target), exponent }
  }
  while (gap >= width) {
    gap *= 10n
    width *= 10n
    target *= 10n
    digits = digits * 10n + (gap >> point)
    gap &= one - 1n
    exponent--
  }
  return { digits: approach(digits, unit, gap, width, target), exponent }
}
