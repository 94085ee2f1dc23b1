// The shape in which `server.dump()` gives a series, and `server.load()` takes it.
import type { Decoder } from '../../structures/value'
import type { Aggregator } from './value/aggregation'
import type { DuplicatePolicy, Series, Settings } from './value/series'

/** Text stands for a number that JSON cannot hold: an integer beyond 2^53, an infinity, NaN or -0. */
type Numeric = number | string

export interface TimeSeriesData<Item = string | number> {
  samples?: readonly (readonly [timestamp: Numeric, value: Numeric])[]
  labels?: { [name: string]: Item }
  retention?: Numeric
  encoding?: 'compressed' | 'uncompressed'
  chunkSize?: number
  duplicatePolicy?: DuplicatePolicy
  ignoreMaxTimeDiff?: Numeric
  ignoreMaxValDiff?: Numeric
  /** A rule works if its destination has this key as its `source`. */
  rules?: readonly { destination: Item; aggregator: Aggregator; bucketDuration: Numeric; alignTimestamp?: Numeric }[]
  source?: Item
}

const integer = (value: bigint): Numeric => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value))

function double(value: number): Numeric {
  if (Object.is(value, -0)) return '-0'
  return Number.isFinite(value) ? value : String(value)
}

/** Leaves out the settings that are as in `plain`. */
export function describe(series: Series, plain: Settings, decoder: Decoder): TimeSeriesData<string | Buffer> {
  const { settings, rules, source } = series
  const differs = (name: keyof Settings): boolean => settings[name] !== undefined && settings[name] !== plain[name]
  const data: TimeSeriesData<string | Buffer> = {
    samples: Array.from(series.between(), ({ time, value }) => [integer(time), double(value)]),
  }
  if (settings.labels.length > 0)
    data.labels = decoder.object(settings.labels.map(([name, value]) => [name, decoder.value(value)]))
  if (differs('retention')) data.retention = integer(settings.retention)
  if (differs('isCompressed')) data.encoding = 'uncompressed'
  if (differs('chunkSize')) data.chunkSize = settings.chunkSize
  if (differs('duplicatePolicy')) data.duplicatePolicy = settings.duplicatePolicy
  if (differs('ignoredTimeDifference')) data.ignoreMaxTimeDiff = integer(settings.ignoredTimeDifference)
  if (differs('ignoredValueDifference')) data.ignoreMaxValDiff = double(settings.ignoredValueDifference)
  if (rules.length > 0) {
    data.rules = rules.map(({ destination, aggregation: { aggregator, duration, alignment } }) => ({
      destination: decoder.value(destination),
      aggregator,
      bucketDuration: integer(duration),
      ...(alignment === 0n ? {} : { alignTimestamp: integer(alignment) }),
    }))
  }
  if (source !== undefined) data.source = decoder.value(source)
  return data
}
