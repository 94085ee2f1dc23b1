import type { ModuleReader, ModuleWriter } from '../../../rdb/module-value'
import { check, Sketch, sum } from '../sketch'
import { sortByMean } from './sort'

/** Neighbouring observations, known only by their mean and their number. */
export interface Centroid {
  readonly mean: number
  readonly weight: number
}

const FIXED_BYTES = 8
const CENTROID_BYTES = 16

const capacityFor = (compression: number): number => 6 * compression + 10
export const bytesFor = (compression: number): number => FIXED_BYTES + CENTROID_BYTES * capacityFor(compression)

/** Joins sorted centroids as far as the bound on their weights allows. That is tight at both ends, and loose between. */
function joined(sorted: readonly Centroid[], total: number, compression: number): Centroid[] {
  const scale = compression / (2 * Math.PI * total * Math.log(total))
  const boundAt = (weightBelow: number): number => (weightBelow / total) * (1 - weightBelow / total)
  const result = [sorted[0]]
  let below = 0
  for (const next of sorted.slice(1)) {
    const last = result.at(-1)!
    const weight = last.weight + next.weight
    if (weight * scale <= Math.min(boundAt(below), boundAt(below + weight))) {
      result[result.length - 1] = { mean: last.mean + ((next.mean - last.mean) * next.weight) / weight, weight }
    } else {
      below += last.weight
      result.push(next)
    }
  }
  return result
}

/** A merging t-digest, after Dunning and Ertl. New observations wait until there is no room, or until a query. */
export class TDigest extends Sketch {
  readonly kind = 'tdigest'
  /** In the order of their means. */
  merged: readonly Centroid[] = []
  unmerged: Centroid[] = []
  mergedWeight = 0
  unmergedWeight = 0
  min = Number.MAX_VALUE
  max = -Number.MAX_VALUE
  compressions = 0

  constructor(readonly compression: number) {
    super()
  }

  static read(reader: ModuleReader): TDigest {
    const digest = new TDigest(reader.double())
    digest.min = reader.double()
    digest.max = reader.double()
    const [capacity, count, unmergedCount] = [reader.count(), reader.count(), reader.count()]
    digest.compressions = reader.count()
    const [mergedWeight, unmergedWeight] = [reader.double(), reader.double()]
    const isSized = Number.isInteger(digest.compression) && digest.compression > 0 && capacity === digest.capacity
    check(isSized && count <= capacity && count < reader.remaining, "a t-digest's sizes do not fit")
    const means = Array.from({ length: count }, () => reader.double())
    digest.merged = means.map((mean) => ({ mean, weight: reader.double() }))
    digest.mergedWeight = mergedWeight
    const weights = digest.merged.map(({ weight }) => weight)
    const isWhole = [mergedWeight, ...weights].every(Number.isInteger) && weights.every((weight) => weight > 0)
    check(isWhole && Math.abs(sum(weights) - mergedWeight) <= mergedWeight * 1e-9, "a t-digest's weights do not fit")
    // Redis stores no centroid for a lone observation, which is both the minimum and the maximum.
    check(unmergedCount === unmergedWeight && unmergedCount <= (count === 0 ? 1 : 0), 'a t-digest lacks centroids')
    if (unmergedCount === 1) digest.add(digest.min, 1)
    // Ours does store it, and it is unmerged again here.
    if (mergedWeight === 1)
      Object.assign(digest, { merged: [], mergedWeight: 0, unmerged: digest.merged, unmergedWeight: 1 })
    return digest
  }

  get capacity(): number {
    return capacityFor(this.compression)
  }

  get footprint(): number {
    return bytesFor(this.compression)
  }

  get observations(): number {
    return this.mergedWeight + this.unmergedWeight
  }

  add(mean: number, weight: number): void {
    if (this.merged.length + this.unmerged.length >= this.capacity - 1) this.compress()
    if (mean < this.min) this.min = mean
    if (mean > this.max) this.max = mean
    this.unmerged.push({ mean, weight })
    this.unmergedWeight += weight
  }

  /** Takes in what waits, and returns all centroids in order. As in Redis, a lone observation stays unmerged. */
  compress(): readonly Centroid[] {
    if (this.unmerged.length === 0) return this.merged
    if (this.observations === 1) return [...this.unmerged]
    const sorted = sortByMean(this.merged.concat(this.unmerged))
    this.merged = joined(sorted, this.observations, this.compression)
    this.mergedWeight = this.observations
    this.unmerged = []
    this.unmergedWeight = 0
    this.compressions++
    return this.merged
  }

  clone(): TDigest {
    return Object.assign(new TDigest(this.compression), this, { unmerged: [...this.unmerged] })
  }

  /** Leaves out how often it has been compressed, which queries add to. */
  override rows(): string[][] {
    const centroids = this.clone().compress()
    return [[`${this.compression}`], ...centroids.map(({ mean, weight }) => [`${mean}`, `${weight}`])]
  }

  /** The encoding has room only for merged centroids. */
  write(writer: ModuleWriter): void {
    const copy = this.clone()
    const centroids = copy.compress()
    for (const field of [this.compression, this.min, this.max]) writer.double(field)
    for (const field of [this.capacity, centroids.length, 0, copy.compressions]) writer.integer(field)
    for (const field of [this.observations, 0]) writer.double(field)
    for (const { mean } of centroids) writer.double(mean)
    for (const { weight } of centroids) writer.double(weight)
  }
}
