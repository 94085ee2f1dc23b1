import { reserve } from '../../../engine/heap'
import type { ModuleReader, ModuleWriter } from '../../../rdb/module-value'
import { murmur2 } from '../../../structures/murmur'
import { Random } from '../../../structures/random'
import { allocate, check, copyOf, Sketch, wordsOf } from '../sketch'

export interface Dimensions {
  readonly k: number
  readonly width: number
  readonly depth: number
  readonly decay: number
}

/** A place among the top k. */
interface Leader {
  readonly item: string | null
  readonly fingerprint: number
  readonly count: number
}

const VACANT: Leader = { item: null, fingerprint: 0, count: 0 }
const FINGERPRINT_SEED = 1919

const FIXED_BYTES = 2088
/** A fingerprint and a count. */
const BUCKET_BYTES = 8
/** As stored: a fingerprint and a length of 32 bits, then an address and a count in 64 each. */
const LEADER_BYTES = 24
/** Redis stores an address here and never reads it back, which leaves room for the seed. */
const SEED_OFFSET = 8

export const bytesFor = ({ k, width, depth }: Dimensions): number =>
  FIXED_BYTES + width * depth * BUCKET_BYTES + k * LEADER_BYTES

/**
 * HeavyKeeper, after Gong, Yang and others. An item has a bucket in each row. Where another item holds that, the
 * holder's count falls with the chance `decay ** count`. A min-heap has the k items with the highest counts.
 */
export class TopK extends Sketch {
  readonly kind = 'topk'
  private readonly buckets: Uint32Array

  constructor(
    readonly dimensions: Dimensions,
    private readonly bytes: Buffer,
    private readonly heap: Leader[],
    /** The value carries its own chance, so that a replica or a replayed log comes to the same counts. */
    private seed: number,
  ) {
    super()
    this.buckets = wordsOf(bytes)
  }

  static create(dimensions: Dimensions): TopK {
    const { k, width, depth } = dimensions
    reserve(k * LEADER_BYTES)
    return new TopK(dimensions, allocate(width * depth * BUCKET_BYTES), new Array<Leader>(k).fill(VACANT), 0)
  }

  static read(reader: ModuleReader): TopK {
    const dimensions = { k: reader.count(), width: reader.count(), depth: reader.count(), decay: reader.double() }
    const { k, width, depth, decay } = dimensions
    const [bytes, leaders] = [reader.blob(), reader.blob()]
    const fits = bytes.length === width * depth * BUCKET_BYTES && leaders.length === k * LEADER_BYTES
    check(fits && bytes.length > 0 && k > 0 && decay > 0 && decay <= 1, "a top-k's sizes do not fit")
    const heap = Array.from({ length: k }, (_, i): Leader => {
      const [fingerprint, count] = [0, 16].map((at) => leaders.readUInt32LE(i * LEADER_BYTES + at))
      // Each item is stored with a NUL after it.
      const item = reader.string().slice(0, -1)
      return item === '' && fingerprint === 0 ? VACANT : { item, fingerprint, count }
    })
    return new TopK(dimensions, copyOf(bytes), heap, leaders.readUInt32LE(SEED_OFFSET))
  }

  get footprint(): number {
    return bytesFor(this.dimensions)
  }

  /** From the highest count down. */
  get leaders(): Leader[] {
    return this.heap.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count)
  }

  has(item: string): boolean {
    return this.placeOf(item) >= 0
  }

  count(item: string): number {
    const fingerprint = murmur2(item, FINGERPRINT_SEED)
    // For one of the top k, a bucket that has fallen below them all does not count.
    const least = this.has(item) ? this.heap[0].count : 0
    let highest = 0
    for (let row = 0; row < this.dimensions.depth; row++) {
      const at = this.bucketOf(item, row)
      if (this.buckets[at] === fingerprint) highest = Math.max(highest, this.buckets[at + 1])
    }
    return highest >= least ? highest : 0
  }

  /** Returns the item that this one has put out of the top k, if any. */
  increase(item: string, amount: number): string | null {
    const fingerprint = murmur2(item, FINGERPRINT_SEED)
    let count = 0
    for (let row = 0; row < this.dimensions.depth; row++) {
      count = Math.max(count, this.contest(this.bucketOf(item, row), fingerprint, amount))
    }
    if (count < this.heap[0].count) return null
    const place = this.placeOf(item)
    const expelled = place < 0 ? this.heap[0].item : null
    this.sink({ item, fingerprint, count }, Math.max(place, 0))
    return expelled
  }

  clone(): TopK {
    return new TopK(this.dimensions, copyOf(this.bytes), [...this.heap], this.seed)
  }

  write(writer: ModuleWriter): void {
    const { k, width, depth, decay } = this.dimensions
    for (const field of [k, width, depth]) writer.integer(field)
    writer.double(decay)
    writer.string(this.bytes)
    const leaders = Buffer.alloc(k * LEADER_BYTES)
    this.heap.forEach(({ item, fingerprint, count }, i) => {
      leaders.writeUInt32LE(fingerprint, i * LEADER_BYTES)
      leaders.writeUInt32LE(item?.length ?? 0, i * LEADER_BYTES + 4)
      leaders.writeUInt32LE(count, i * LEADER_BYTES + 16)
    })
    leaders.writeUInt32LE(this.seed, SEED_OFFSET)
    writer.string(leaders)
    for (const { item } of this.heap) writer.string(`${item ?? ''}\0`)
  }

  /** The index of its fingerprint in `buckets`. Its count follows. */
  private bucketOf(item: string, row: number): number {
    const { width } = this.dimensions
    return 2 * (row * width + (murmur2(item, row) % width))
  }

  private placeOf(item: string): number {
    return this.heap.findLastIndex((leader) => leader.item === item)
  }

  /** Adds an item to a bucket, and returns its count there: 0 if another item still holds the bucket. */
  private contest(at: number, fingerprint: number, amount: number): number {
    const { buckets } = this
    const isHeldByOther = buckets[at + 1] > 0 && buckets[at] !== fingerprint
    const gain = isHeldByOther ? this.wearDown(at + 1, amount) : amount
    if (isHeldByOther && gain === 0) return 0
    buckets[at] = fingerprint
    buckets[at + 1] += gain
    return buckets[at + 1]
  }

  /** Lets `amount` arrivals decay a count. Returns how many are left when it reaches 0, with the one that did it. */
  private wearDown(countAt: number, amount: number): number {
    const random = new Random(this.seed)
    let left = amount
    for (; left > 0; left--) {
      const decays = random.fraction() < this.dimensions.decay ** this.buckets[countAt]
      if (decays && --this.buckets[countAt] === 0) break
    }
    this.seed = random.below(2 ** 32)
    return left
  }

  /** Puts `leader` at `start` in the heap, or as far below as its count takes it. */
  private sink(leader: Leader, start: number): void {
    const { heap } = this
    let place = start
    for (let child = 2 * place + 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && heap[child + 1].count < heap[child].count) child++
      // In Redis it passes an equal count at the first step alone, and ties decide which item leaves next.
      if (heap[child].count > leader.count || (heap[child].count === leader.count && place !== start)) break
      heap[place] = heap[child]
      place = child
    }
    heap[place] = leader
  }
}
