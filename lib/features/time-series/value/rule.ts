import { type Aggregation, type Bucket, bucketAt } from './aggregation'
import type { Sample } from './sample'
import { interpolate, Summary } from './summary'

/** A compaction rule, with the bucket that it is filling. */
export class Rule {
  /** Undefined until a sample arrives. */
  bucket: Bucket | undefined = undefined
  summary = new Summary()

  constructor(
    public destination: string,
    readonly aggregation: Aggregation,
  ) {}

  /** The open bucket as it stands. */
  get partial(): Sample | undefined {
    if (!this.bucket || this.summary.count === 0) return undefined
    return { time: this.bucket.start, value: this.summary.result(this.aggregation.aggregator) }
  }

  /** Takes the series' newest sample. Returns the result of the bucket that this closes, if any. */
  append(sample: Sample): Sample | undefined {
    const bucket = bucketAt(sample.time, this.aggregation)
    this.bucket ??= bucket
    let closed: Sample | undefined
    if (bucket.start > this.bucket.start) {
      const previous = this.aggregation.aggregator === 'twa' ? this.summary.last : undefined
      if (previous) this.summary.extendLine(interpolate(previous, sample, this.bucket.end))
      closed = this.partial
      this.bucket = bucket
      this.summary = new Summary()
      if (previous) this.summary.extendLine(interpolate(previous, sample, bucket.start))
    }
    this.summary.add(sample)
    return closed
  }

  clone(): Rule {
    return Object.assign(new Rule(this.destination, this.aggregation), {
      bucket: this.bucket,
      summary: this.summary.clone(),
    })
  }
}
