// The shape in which `server.dump()` gives a series, and `server.load()` takes it. The package's types include this file.
import type { Aggregator } from './value/aggregation'
import type { DuplicatePolicy } from './value/duplicate-policy'

/** Text stands for a number that JSON cannot hold: an integer beyond 2^53, an infinity, NaN or -0. */
export type Numeric = number | string

/** A time series, as `server.load` takes it and `server.dump` gives it. */
export interface TimeSeriesData<Item = string | number> {
  /** In order of time. */
  samples?: readonly (readonly [timestamp: Numeric, value: Numeric])[]
  /** By name. */
  labels?: { [name: string]: Item }
  /** In milliseconds. The default, 0, keeps samples for ever. */
  retention?: Numeric
  /** The default is `'compressed'`. */
  encoding?: 'compressed' | 'uncompressed'
  /** In bytes. The default is 4096. */
  chunkSize?: number
  /** The default is `'block'`. */
  duplicatePolicy?: DuplicatePolicy
  /** The first number of the option IGNORE. The default is 0. */
  ignoreMaxTimeDiff?: Numeric
  /** The second number of the option IGNORE. The default is 0. */
  ignoreMaxValDiff?: Numeric
  /** A rule works if its destination has this key as its `source`. */
  rules?: readonly { destination: Item; aggregator: Aggregator; bucketDuration: Numeric; alignTimestamp?: Numeric }[]
  /** The key whose rule fills this series. */
  source?: Item
}
