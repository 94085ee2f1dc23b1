// Keeps the destinations of a series' rules in step with its samples. Its broken ties must have been dropped.
import { type Located, seriesAt } from './ties'
import { type Bucket, bucketAt } from './value/aggregation'
import type { Rule } from './value/rule'
import type { Sample } from './value/sample'
import type { Series } from './value/series'
import { interpolate, Summary } from './value/summary'

function editDestination({ db }: Located, rule: Rule, edit: (destination: Series) => void, event?: string): void {
  edit(seriesAt(db, rule.destination)!)
  db.changed(rule.destination, event, 0)
}

function summarise(series: Series, rule: Rule, bucket: Bucket, isClosed: boolean): Summary {
  const summary = new Summary()
  const isWeighted = rule.aggregation.aggregator === 'twa'
  const before = isWeighted ? series.before(bucket.start) : undefined
  for (const sample of series.between(bucket.start, bucket.end - 1n)) {
    if (before && summary.count === 0) summary.extendLine(interpolate(before, sample, bucket.start))
    summary.add(sample)
  }
  const after = isWeighted && isClosed ? series.atOrAfter(bucket.end) : undefined
  if (after && summary.last) summary.extendLine(interpolate(summary.last, after, bucket.end))
  return summary
}

/** Works a bucket out again from the samples that the series still has. */
function recompute(source: Located, rule: Rule, bucket: Bucket): void {
  const { series } = source
  const isClosed = bucket.end <= series.lastTime
  const summary = summarise(series, rule, bucket, isClosed)
  if (!isClosed) return void (rule.summary = summary)
  // A rule that was made after the samples starts on the first bucket that it is asked for.
  if (!rule.bucket && summary.count > 0) Object.assign(rule, { bucket, summary })
  editDestination(source, rule, (destination) => {
    if (summary.count === 0) destination.samples.remove(bucket.start, bucket.start)
    else destination.store({ time: bucket.start, value: summary.result(rule.aggregation.aggregator) })
  })
}

/** A time-weighted average depends on the nearest sample on each side of its bucket. */
function recomputeNeighbours(source: Located, rule: Rule, from: bigint, to: bigint): void {
  if (rule.aggregation.aggregator !== 'twa') return
  for (const neighbour of [source.series.before(from), source.series.atOrAfter(to + 1n)]) {
    if (neighbour) recompute(source, rule, bucketAt(neighbour.time, rule.aggregation))
  }
}

export function compactAppended(source: Located, sample: Sample): void {
  for (const rule of source.series.rules) {
    const closed = rule.append(sample)
    if (closed) editDestination(source, rule, (destination) => destination.store(closed), 'ts.add:dest')
  }
}

/** After a sample has been replaced, or added before the newest. */
export function compactUpserted(source: Located, time: bigint): void {
  for (const rule of source.series.rules) recompute(source, rule, bucketAt(time, rule.aggregation))
}

/** `lastTime` is that of the newest sample before the deletion. */
export function compactDeleted(source: Located, from: bigint, to: bigint, lastTime: bigint): void {
  const { series } = source
  for (const rule of series.rules) {
    const [first, last] = [from, to].map((time) => bucketAt(time, rule.aggregation))
    editDestination(source, rule, ({ samples }) => samples.remove(first.end, last.start - 1n))
    for (const bucket of [first, last]) if (bucket.end <= series.lastTime) recompute(source, rule, bucket)
    recomputeNeighbours(source, rule, from, to)
    if (last.end <= lastTime) continue
    // The bucket of what is now the newest sample is the open one.
    const open = bucketAt(series.lastTime, rule.aggregation)
    editDestination(source, rule, ({ samples }) => samples.remove(open.start, last.start))
    recompute(source, rule, open)
    rule.bucket = series.size === 0 ? undefined : open
  }
}
