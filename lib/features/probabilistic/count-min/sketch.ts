import type { ModuleReader, ModuleWriter } from '../../../rdb/module-value'
import { murmur2 } from '../../../structures/murmur'
import { INT64_MAX, INT64_MIN } from '../../../structures/numbers'
import { allocate, check, copyOf, Sketch, wordsOf } from '../sketch'

/** A counter stays here once it has got here. */
export const SATURATED = 2 ** 32 - 1
export const COUNTER_BYTES = 4

export interface Weighted {
  readonly sketch: CountMinSketch
  readonly weight: bigint
}

const fitsInt64 = (value: bigint): boolean => value >= INT64_MIN && value <= INT64_MAX

/** The weighted sum of one figure of each source, or -1 if a step of it leaves 64 bits. */
function weightedSum(sources: readonly Weighted[], figureOf: (sketch: CountMinSketch) => number | bigint): bigint {
  let total = 0n
  for (const { sketch, weight } of sources) {
    const figure = figureOf(sketch)
    if (!figure) continue
    const term = BigInt(figure) * weight
    total += term
    if (!fitsInt64(term) || !fitsInt64(total)) return -1n
  }
  return total
}

/** A count-min sketch, after Cormode and Muthukrishnan: an item has one counter in each row, and the least is its count. */
export class CountMinSketch extends Sketch {
  readonly kind = 'cms'
  private readonly counters: Uint32Array

  constructor(
    readonly width: number,
    readonly depth: number,
    /** The sum of all increments, in 64 unsigned bits. */
    public total = 0n,
    private readonly bytes = allocate(width * depth * COUNTER_BYTES),
  ) {
    super()
    this.counters = wordsOf(bytes)
  }

  static read(reader: ModuleReader): CountMinSketch {
    const [width, depth, total, bytes] = [reader.count(), reader.count(), reader.unsigned(), reader.blob()]
    check(bytes.length > 0 && bytes.length === width * depth * COUNTER_BYTES, "a count-min sketch's sizes do not fit")
    return new CountMinSketch(width, depth, total, copyOf(bytes))
  }

  /** As MEMORY USAGE has it, which takes a counter for eight bytes. */
  get footprint(): number {
    return 8 + 8 * this.counters.length
  }

  count(item: string): number {
    let least = SATURATED
    for (let row = 0; row < this.depth; row++) least = Math.min(least, this.counters[this.cellOf(item, row)])
    return least
  }

  /** Returns the item's new count. */
  increase(item: string, amount: bigint): number {
    let least = SATURATED
    for (let row = 0; row < this.depth; row++) {
      const cell = this.cellOf(item, row)
      this.counters[cell] = Math.min(this.counters[cell] + Number(amount), SATURATED)
      least = Math.min(least, this.counters[cell])
    }
    this.total = BigInt.asUintN(64, this.total + amount)
    return least
  }

  /** Becomes the weighted sum of sketches of its own size. Returns false, and stays as it is, if that does not fit. */
  becomeSumOf(sources: readonly Weighted[]): boolean {
    const total = weightedSum(sources, (sketch) => sketch.total)
    if (total < 0n) return false
    const sums = wordsOf(allocate(this.bytes.length))
    for (let cell = 0; cell < sums.length; cell++) {
      const count = weightedSum(sources, (sketch) => sketch.counters[cell])
      if (count < 0n || count > SATURATED) return false
      sums[cell] = Number(count)
    }
    this.counters.set(sums)
    this.total = total
    return true
  }

  clone(): CountMinSketch {
    return new CountMinSketch(this.width, this.depth, this.total, copyOf(this.bytes))
  }

  write(writer: ModuleWriter): void {
    for (const field of [this.width, this.depth, this.total]) writer.integer(field)
    writer.string(this.bytes)
  }

  private cellOf(item: string, row: number): number {
    return row * this.width + (murmur2(item, row) % this.width)
  }
}
