import { Chunk } from './chunk'
import { countLeading, type Sample } from './sample'

/** A chunk that has grown beyond this multiple of the chunk size is split. */
const SPLIT_FACTOR = 1.2

/** Samples in order of time, in chunks. There is always a chunk, and only a lone one may be empty. */
export class SampleStore {
  size = 0
  /** The room that all the chunks have. */
  bytes = 0

  constructor(readonly chunks: Chunk[]) {
    for (const chunk of chunks) this.count(chunk, 1)
  }

  get last(): Sample | undefined {
    return this.chunks.at(-1)!.samples.at(-1)
  }

  /** The samples from `from` to `to` inclusive. The store must not change while they are read. */
  *between(from: bigint, to: bigint, isReversed = false): Generator<Sample> {
    const step = isReversed ? -1 : 1
    for (let place = this.placeOf(isReversed ? to : from); this.chunks[place]; place += step) {
      const chunk = this.chunks[place]
      const { samples } = chunk
      for (let i = isReversed ? chunk.indexOf(to + 1n) - 1 : chunk.indexOf(from); samples[i]; i += step) {
        if (samples[i].time < from || samples[i].time > to) return
        yield samples[i]
      }
    }
  }

  /** The first sample that `between` would give. */
  firstBetween(from: bigint, to: bigint, isReversed = false): Sample | undefined {
    return this.between(from, to, isReversed).next().value as Sample | undefined
  }

  countBefore(time: bigint): number {
    const place = this.placeOf(time)
    return this.chunks
      .slice(0, place)
      .reduce((sum, { samples }) => sum + samples.length, this.chunks[place].indexOf(time))
  }

  /** For a sample later than all the others. Returns whether it began a new chunk. */
  append(sample: Sample, chunkSize: number): boolean {
    const chunk = this.chunks.at(-1)!
    this.size++
    if (chunk.append(sample)) return false
    this.chunks.push(new Chunk(chunk.isCompressed, chunkSize, [sample]))
    this.bytes += chunkSize
    return true
  }

  /** Adds or replaces a sample anywhere. */
  put(sample: Sample, chunkSize: number): void {
    const place = this.placeOf(sample.time)
    const found = this.chunks[place]
    if (found.bytes > chunkSize * SPLIT_FACTOR && found.samples.length > 1) this.replace(place, 1, found.halves())
    const chunk = this.chunks[this.placeOf(sample.time)]
    this.count(chunk, -1)
    chunk.put(sample)
    this.count(chunk, 1)
  }

  /** Returns how many samples went. */
  remove(from: bigint, to: bigint): number {
    if (from > to) return 0
    const sizeBefore = this.size
    const first = this.placeOf(from)
    const affected = this.chunks.slice(first, this.placeOf(to) + 1)
    for (const chunk of affected) {
      this.count(chunk, -1)
      chunk.remove(from, to)
      this.count(chunk, 1)
    }
    const kept = affected.filter(({ samples }) => samples.length > 0)
    this.replace(first, affected.length, this.size === 0 ? affected.slice(-1) : kept)
    return sizeBefore - this.size
  }

  /** Drops the chunks that end before `time`. */
  dropChunksBefore(time: bigint): void {
    const count = countLeading(this.chunks, ({ samples }) => samples.at(-1)!.time < time)
    if (count > 0) this.replace(0, count, [])
  }

  clone(): SampleStore {
    return new SampleStore(this.chunks.map((chunk) => chunk.clone()))
  }

  /** The index of the last chunk that starts at or before `time`, or else of the first. */
  private placeOf(time: bigint): number {
    return Math.max(countLeading(this.chunks, ({ samples }) => samples.length > 0 && samples[0].time <= time) - 1, 0)
  }

  private replace(start: number, count: number, chunks: readonly Chunk[]): void {
    for (const chunk of this.chunks.splice(start, count, ...chunks)) this.count(chunk, -1)
    for (const chunk of chunks) this.count(chunk, 1)
  }

  private count(chunk: Chunk, sign: 1 | -1): void {
    this.size += sign * chunk.samples.length
    this.bytes += sign * chunk.bytes
  }
}
