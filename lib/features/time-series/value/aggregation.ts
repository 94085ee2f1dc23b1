import { later } from './sample'

// prettier-ignore
export const AGGREGATORS = [
  'avg', 'sum', 'min', 'max', 'range', 'count', 'first', 'last', 'std.p', 'std.s', 'var.p', 'var.s', 'twa',
] as const

/** What reduces the samples of a time series' bucket to one value. */
export type Aggregator = (typeof AGGREGATORS)[number]

/** How time is cut into buckets, and what each is reduced to. */
export interface Aggregation {
  readonly aggregator: Aggregator
  readonly duration: bigint
  /** A time at which some bucket starts. */
  readonly alignment: bigint
}

/** From `start` up to, but without, `end`. */
export interface Bucket {
  readonly start: bigint
  readonly end: bigint
}

export const aggregatorNamed = (name: string): Aggregator | undefined =>
  AGGREGATORS.find((each) => each === name.toLowerCase())

/** A bucket that would start before time 0 is cut short. */
export function bucketAt(time: bigint, { duration, alignment }: Aggregation): Bucket {
  const start = time - ((((time - alignment) % duration) + duration) % duration)
  return { start: later(start, 0n), end: start + duration }
}
