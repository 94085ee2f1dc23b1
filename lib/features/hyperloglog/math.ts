// How elements map to registers, and registers to a cardinality.
import { murmur64 } from '../../structures/murmur'

const INDEX_BITS = 14
export const REGISTER_COUNT = 2 ** INDEX_BITS
/** The bits of a hash that are left to count zeros in. */
const RANK_BITS = 64 - INDEX_BITS

const SEED = 0xadc83b19n

/** The register of an element, and its rank there: one more than the trailing zeros in the rest of its hash. */
export function placeOf(element: string): { index: number; rank: number } {
  const hash = murmur64(element, SEED)
  let rest = Number(hash >> BigInt(INDEX_BITS))
  let rank = 1
  for (; rank <= RANK_BITS && rest % 2 === 0; rest /= 2) rank++
  return { index: Number(BigInt.asUintN(INDEX_BITS, hash)), rank }
}

/** The correction for the share `x` of registers that are empty. */
function sigma(x: number): number {
  if (x === 1) return Infinity
  for (let sum = x, weight = 1; ; weight *= 2) {
    x *= x
    if (sum + x * weight === sum) return sum
    sum += x * weight
  }
}

/** The correction for the share `1 - x` of registers that are saturated. */
function tau(x: number): number {
  if (x === 0 || x === 1) return 0
  for (let sum = 1 - x, weight = 0.5; ; weight /= 2) {
    x = Math.sqrt(x)
    const term = (1 - x) ** 2 * weight
    if (sum - term === sum) return sum / 3
    sum -= term
  }
}

/** Otmar Ertl's improved estimator. An estimate too large for 63 bits has only the top bit set. */
export function estimate(registers: Uint8Array): bigint {
  const histogram = new Uint32Array(64)
  for (let i = 0; i < REGISTER_COUNT; i++) histogram[registers[i]]++
  let sum = REGISTER_COUNT * tau(1 - histogram[RANK_BITS + 1] / REGISTER_COUNT)
  for (let rank = RANK_BITS; rank > 0; rank--) sum = (sum + histogram[rank]) / 2
  sum += REGISTER_COUNT * sigma(histogram[0] / REGISTER_COUNT)
  return BigInt(Math.min(Math.round(((Math.LOG2E / 2) * REGISTER_COUNT ** 2) / sum), 2 ** 63))
}
