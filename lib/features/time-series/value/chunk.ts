import { CompressionMeter } from './compression-meter'
import { countLeading, type Sample } from './sample'

const PLAIN_SAMPLE_BYTES = 16
const COMPRESSED_GROWTH_BYTES = 32

/** A run of samples in order of time. It knows the room that Redis would give them, and holds them as they are. */
export class Chunk {
  /** Worked out again when it is next needed, after any change but an append. */
  private meter: CompressionMeter | undefined = undefined

  constructor(
    readonly isCompressed: boolean,
    public bytes: number,
    readonly samples: Sample[] = [],
  ) {}

  private get usedBytes(): number {
    return this.isCompressed ? Math.ceil(this.measured().bits / 8) : this.samples.length * PLAIN_SAMPLE_BYTES
  }

  /** The index of the first sample at or after `time`. */
  indexOf(time: bigint): number {
    return countLeading(this.samples, (sample) => sample.time < time)
  }

  /** Returns whether there was room. */
  append(sample: Sample): boolean {
    if (this.isCompressed) this.measured().add(sample)
    this.samples.push(sample)
    if (this.usedBytes <= this.bytes) return true
    this.samples.pop()
    this.meter = undefined
    return false
  }

  /** Adds or replaces a sample, and grows if it must. */
  put(sample: Sample): void {
    const index = this.indexOf(sample.time)
    this.samples.splice(index, this.samples[index]?.time === sample.time ? 1 : 0, sample)
    this.meter = undefined
    while (this.usedBytes > this.bytes) this.bytes += this.isCompressed ? COMPRESSED_GROWTH_BYTES : PLAIN_SAMPLE_BYTES
  }

  remove(from: bigint, to: bigint): void {
    const start = this.indexOf(from)
    this.samples.splice(start, this.indexOf(to + 1n) - start)
    this.meter = undefined
  }

  /** Two chunks that share its samples, each with no room to spare. */
  halves(): Chunk[] {
    const middle = Math.ceil(this.samples.length / 2)
    return [this.samples.slice(0, middle), this.samples.slice(middle)].map((samples) => {
      const half = new Chunk(this.isCompressed, 0, samples)
      half.bytes = this.isCompressed ? (half.usedBytes + 8) & ~7 : half.usedBytes
      return half
    })
  }

  clone(): Chunk {
    return new Chunk(this.isCompressed, this.bytes, this.samples.slice())
  }

  private measured(): CompressionMeter {
    if (this.meter) return this.meter
    this.meter = new CompressionMeter()
    for (const sample of this.samples) this.meter.add(sample)
    return this.meter
  }
}
