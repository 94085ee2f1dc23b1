export type Trigonometry = Pick<Math, 'sin' | 'cos' | 'asin'>

const FRACTION_BITS = 128n
const SCALE = 2 ** Number(FRACTION_BITS)

const toFixedPoint = (value: number): bigint => BigInt(Math.round(value * SCALE))

/** The Taylor series of the cosine (from power 0) or the sine (from power 1), in fixed point. */
function series(angle: number, firstPower: 0n | 1n): bigint {
  const x = toFixedPoint(angle)
  const square = (x * x) >> FRACTION_BITS
  let sum = 0n
  for (let power = firstPower, term = power ? x : 1n << FRACTION_BITS; term !== 0n; power += 2n) {
    sum += term
    term = -((term * square) >> FRACTION_BITS) / ((power + 1n) * (power + 2n))
  }
  return sum
}

/**
 * Correctly rounded functions, for a distance that is shown in full. The C library's results nearly
 * always equal these, where V8's often differ in the last bit. They are far slower than `Math`.
 */
export const ROUNDED_TRIGONOMETRY: Trigonometry = {
  sin: (angle) => Number(series(angle, 1n)) / SCALE,
  cos: (angle) => Number(series(angle, 0n)) / SCALE,
  asin(sine) {
    const guess = Math.asin(sine)
    if (!(sine < 1)) return guess
    // One step of Newton's method.
    return guess + Number(toFixedPoint(sine) - series(guess, 1n)) / SCALE / Math.cos(guess)
  },
}
