// Reading a range of one series: filters, buckets, and the buckets that have no samples.
import { reserve } from '../../engine/heap'
import { type Aggregation, type Bucket, bucketAt } from './value/aggregation'
import { earlier, later, type Sample } from './value/sample'
import type { Series } from './value/series'
import { interpolate, Summary } from './value/summary'

/** About what a sample takes on its way into a reply. */
const REPLY_SAMPLE_BYTES = 256

export interface Bucketing extends Aggregation {
  readonly reportsEmpty: boolean
  /** From a bucket's start to the time that is reported for it. */
  readonly offset: bigint
}

export interface Range {
  readonly from: bigint
  readonly to: bigint
  readonly isReversed: boolean
  readonly count: number
  /** In ascending order, each once. */
  readonly times?: readonly bigint[]
  readonly values?: readonly [min: number, max: number]
  readonly bucketing?: Bucketing
}

function* samplesAt(series: Series, { from, to, isReversed }: Range, times: readonly bigint[]): Generator<Sample> {
  for (const time of isReversed ? [...times].reverse() : times) {
    if (time >= from && time <= to) yield* series.between(time, time)
  }
}

function* filtered(series: Series, range: Range, partial: Sample | undefined): Generator<Sample> {
  const { from, to, isReversed, times, values } = range
  const stored = times ? samplesAt(series, range, times) : series.between(from, to, isReversed)
  const isWanted = partial && partial.time >= from && partial.time <= to && (times?.includes(partial.time) ?? true)
  const newest = isWanted ? [partial] : []
  for (const part of isReversed ? [newest, stored] : [stored, newest]) {
    for (const sample of part) if (!values || (sample.value >= values[0] && sample.value <= values[1])) yield sample
  }
}

/** The samples of each bucket that has some, with the first sample of the next. */
function* inBuckets(
  samples: Iterable<Sample>,
  aggregation: Aggregation,
): Generator<{ bucket: Bucket; members: Sample[]; next?: Sample }> {
  let open: { bucket: Bucket; members: Sample[] } | undefined
  for (const sample of samples) {
    if (open && sample.time >= open.bucket.start && sample.time < open.bucket.end) open.members.push(sample)
    else {
      if (open) yield { ...open, next: sample }
      open = { bucket: bucketAt(sample.time, aggregation), members: [sample] }
    }
  }
  if (open) yield open
}

/** The aggregation of one range of one series. */
class Aggregated {
  constructor(
    private readonly series: Series,
    private readonly range: Range,
    private readonly bucketing: Bucketing,
  ) {}

  /** A time-weighted average looks beyond each bucket, and beyond the range. */
  private get isWeighted(): boolean {
    return this.bucketing.aggregator === 'twa'
  }

  *of(samples: Iterable<Sample>): Generator<Sample> {
    const { range, bucketing, isWeighted } = this
    const [opening, closing] = range.isReversed ? [range.to, range.from] : [range.from, range.to]
    let previous: Sample | undefined
    /** The first bucket that has been neither reported nor passed over. */
    let pending = isWeighted ? this.firstWeightedBucket(opening) : undefined
    for (const { bucket, members, next } of inBuckets(samples, bucketing)) {
      if (pending) yield* this.emptyBuckets(pending, bucket, previous)
      const summary = new Summary()
      const before = isWeighted ? (previous ?? this.neighbour(members[0], !range.isReversed)) : undefined
      const [entry, exit] = this.edgesOf(bucket)
      if (before) summary.extendLine(interpolate(before, members[0], entry))
      for (const member of members) summary.add(member)
      previous = members.at(-1)!
      const after = isWeighted ? (next ?? this.neighbour(previous, range.isReversed)) : undefined
      if (after) summary.extendLine(interpolate(previous, after, exit))
      yield this.reported(bucket, summary.result(bucketing.aggregator))
      pending = this.following(bucket)
    }
    if (isWeighted && pending)
      yield* this.emptyBuckets(pending, this.following(bucketAt(closing, bucketing)), previous, true)
  }

  /** Undefined if no sample lies before the range, since nothing is reported ahead of a series' first sample. */
  private firstWeightedBucket(opening: bigint): Bucket | undefined {
    const outer = this.range.isReversed ? this.series.atOrAfter(opening + 1n) : this.series.before(opening)
    return outer && bucketAt(opening, this.bucketing)
  }

  private *emptyBuckets(first: Bucket, stop: Bucket, previous: Sample | undefined, isTail = false): Generator<Sample> {
    const { series, range, bucketing } = this
    if (!bucketing.reportsEmpty) return
    if (isTail && !(range.isReversed ? series.before(range.from) : series.atOrAfter(range.to + 1n))) return
    const isAhead = ({ end }: Bucket): boolean => (range.isReversed ? end > stop.end : end < stop.end)
    for (let bucket = first; isAhead(bucket); bucket = this.following(bucket)) {
      yield this.reported(bucket, this.valueOfEmpty(bucket, previous))
    }
  }

  private valueOfEmpty(bucket: Bucket, previous: Sample | undefined): number {
    const { aggregator } = this.bucketing
    if (aggregator === 'sum' || aggregator === 'count') return 0
    if (aggregator === 'last') return previous!.value
    if (aggregator !== 'twa') return NaN
    const [start, end] = [later(bucket.start, this.range.from), earlier(bucket.end, this.range.to)]
    const [before, after] = [this.series.before(start), this.series.atOrAfter(start)]
    if (!before || !after) return NaN
    return (interpolate(before, after, start).value + interpolate(before, after, end).value) / 2
  }

  private neighbour({ time }: Sample, isEarlier: boolean): Sample | undefined {
    return isEarlier ? this.series.before(time) : this.series.atOrAfter(time + 1n)
  }

  /** Where the range enters and leaves a bucket. */
  private edgesOf({ start, end }: Bucket): bigint[] {
    const edges = [later(start, this.range.from), earlier(end, this.range.to)]
    return this.range.isReversed ? edges.reverse() : edges
  }

  private following({ end }: Bucket): Bucket {
    const { duration } = this.bucketing
    return bucketAt(this.range.isReversed ? end - duration - 1n : end, this.bucketing)
  }

  private reported({ start }: Bucket, value: number): Sample {
    return { time: start + this.bucketing.offset, value }
  }
}

/** `partial` is the open bucket of a compaction, if that is wanted. It reads no further than `count` needs. */
export function readRange(series: Series, range: Range, partial: Sample | undefined): Sample[] {
  if (range.from > range.to) return []
  const samples = filtered(series, range, partial)
  const found: Sample[] = []
  for (const sample of range.bucketing ? new Aggregated(series, range, range.bucketing).of(samples) : samples) {
    reserve(REPLY_SAMPLE_BYTES)
    if (found.push(sample) === range.count) break
  }
  return found
}
