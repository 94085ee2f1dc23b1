// A series as `server.dump()` gives it.
import type { Decoder } from '../../structures/value'
import type { Numeric, TimeSeriesData } from './shape'
import type { Sample } from './value/sample'
import type { Series, Settings } from './value/series'

const integer = (value: bigint): Numeric => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value))

function double(value: number): Numeric {
  if (Object.is(value, -0)) return '-0'
  return Number.isFinite(value) ? value : String(value)
}

/** In the test's realm. */
const copyOf = <T extends object>(fields: T, decoder: Decoder): T => decoder.object(Object.entries(fields)) as T

/** Leaves out the settings that are as in `plain`. */
export function describe(series: Series, plain: Settings, decoder: Decoder): TimeSeriesData<string | Buffer> {
  const { settings, rules, source } = series
  const differs = (name: keyof Settings): boolean => settings[name] !== undefined && settings[name] !== plain[name]
  const pairOf = ({ time, value }: Sample): [Numeric, Numeric] =>
    decoder.array([integer(time), double(value)]) as [Numeric, Numeric]
  const data: TimeSeriesData<string | Buffer> = {
    samples: decoder.array(Array.from(series.between(), pairOf)),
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
    const described = rules.map(({ destination, aggregation: { aggregator, duration, alignment } }) => ({
      destination: decoder.value(destination),
      aggregator,
      bucketDuration: integer(duration),
      ...(alignment === 0n ? {} : { alignTimestamp: integer(alignment) }),
    }))
    data.rules = decoder.array(described.map((rule) => copyOf(rule, decoder)))
  }
  if (source !== undefined) data.source = decoder.value(source)
  return copyOf(data, decoder)
}
