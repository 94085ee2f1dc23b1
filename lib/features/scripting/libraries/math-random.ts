import type { BuiltinCall } from '../lua/frames'

const MULTIPLIER = 0x5deece66dn
const INCREMENT = 0xbn
const LARGEST_DRAW = 2 ** 31 - 1

/** POSIX's `lrand48` sequence. Redis starts it from a fixed state, and only `math.randomseed` reseeds it. */
export class RandomSequence {
  private state = 0x1234abcd330en

  seed(seed: number): void {
    this.state = (BigInt(seed >>> 0) << 16n) | 0x330en
  }

  /** At least 0 and less than 1. */
  nextFraction(): number {
    this.state = BigInt.asUintN(48, this.state * MULTIPLIER + INCREMENT)
    return (Number(this.state >> 17n) % LARGEST_DRAW) / LARGEST_DRAW
  }
}

/** `math.random`. A call that fails uses up a number too, and the size of the interval wraps as a C `int`. */
export function random(call: BuiltinCall, sequence: RandomSequence): number {
  const fraction = sequence.nextFraction()
  const count = call.args.length
  if (count === 0) return fraction
  if (count > 2) throw call.error('wrong number of arguments')
  const low = count === 2 ? call.int(1) : 1
  const high = call.int(count)
  if (low > high) throw call.badArgument(count, 'interval is empty')
  return Math.floor(fraction * ((high - low + 1) | 0)) + low
}
