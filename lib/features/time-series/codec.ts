// Our own encoding of a series. It is a stored format: any change to it needs a new version.
import { CorruptData } from '../../rdb/format'
import { moduleCodec, type ModuleReader, type ModuleWriter } from '../../rdb/module-value'
import { INT64_MAX } from '../../structures/numbers'
import { isChunkSize } from './parameters'
import { aggregatorNamed, bucketAt } from './value/aggregation'
import { Chunk } from './value/chunk'
import { Rule } from './value/rule'
import type { Sample } from './value/sample'
import { SampleStore } from './value/sample-store'
import { type Label, Series, type Settings } from './value/series'
import { DUPLICATE_POLICIES } from './value/duplicate-policy'

const SAMPLE_BYTES = 16
const LARGEST_CHUNK_BYTES = 2 ** 24
const SUMMARY_NUMBERS = ['count', 'sum', 'sumOfSquares', 'runningMean', 'min', 'max', 'area'] as const

function check(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new CorruptData(`a time series has ${fault}`)
}

function writeList<T>(writer: ModuleWriter, items: readonly T[], write: (item: T) => void): void {
  writer.integer(items.length)
  for (const item of items) write(item)
}

function readList<T>(reader: ModuleReader, read: () => T): T[] {
  const length = reader.count()
  check(length <= reader.remaining, 'a list longer than its data')
  return Array.from({ length }, read)
}

const present = <T>(item: T | undefined): T[] => (item === undefined ? [] : [item])

function readTime(reader: ModuleReader): bigint {
  const time = reader.unsigned()
  check(time <= INT64_MAX, 'a time out of range')
  return time
}

function writeSamples(writer: ModuleWriter, samples: readonly Sample[]): void {
  const bytes = Buffer.allocUnsafe(samples.length * SAMPLE_BYTES)
  samples.forEach(({ time, value }, i) => bytes.writeDoubleLE(value, bytes.writeBigInt64LE(time, i * SAMPLE_BYTES)))
  writer.string(bytes)
}

function readSamples(reader: ModuleReader): Sample[] {
  const bytes = reader.blob()
  check(bytes.length % SAMPLE_BYTES === 0, 'a partial sample')
  return Array.from({ length: bytes.length / SAMPLE_BYTES }, (_, i) => ({
    time: bytes.readBigInt64LE(i * SAMPLE_BYTES),
    value: bytes.readDoubleLE(i * SAMPLE_BYTES + 8),
  }))
}

function writeSettings(writer: ModuleWriter, settings: Settings): void {
  writer.integer(settings.retention)
  writer.integer(settings.chunkSize)
  writer.integer(Number(settings.isCompressed))
  writer.string(settings.duplicatePolicy ?? '')
  writer.integer(settings.ignoredTimeDifference)
  writer.double(settings.ignoredValueDifference)
  writeList(writer, settings.labels, (label) => label.forEach((text) => writer.string(text)))
}

function readSettings(reader: ModuleReader): Settings {
  const retention = readTime(reader)
  const chunkSize = reader.count()
  check(isChunkSize(chunkSize), 'a wrong chunk size')
  const isCompressed = reader.count() !== 0
  const policyName = reader.string()
  const duplicatePolicy = DUPLICATE_POLICIES.find((each) => each === policyName)
  check(duplicatePolicy || policyName === '', 'an unknown duplicate policy')
  return {
    retention,
    chunkSize,
    isCompressed,
    duplicatePolicy,
    ignoredTimeDifference: readTime(reader),
    ignoredValueDifference: reader.double(),
    labels: readList(reader, (): Label => [reader.string(), reader.string()]),
  }
}

function writeRule(writer: ModuleWriter, { destination, aggregation, bucket, summary }: Rule): void {
  writer.string(destination)
  writer.string(aggregation.aggregator)
  writer.integer(aggregation.duration)
  writer.integer(aggregation.alignment)
  writeList(writer, present(bucket), ({ start }) => writer.integer(start))
  for (const name of SUMMARY_NUMBERS) writer.double(summary[name])
  writeSamples(writer, [summary.first, summary.last].flatMap(present))
}

function readRule(reader: ModuleReader): Rule {
  const destination = reader.string()
  const aggregator = aggregatorNamed(reader.string())
  const [duration, alignment] = [readTime(reader), readTime(reader)]
  check(aggregator && duration > 0n, 'a wrong rule')
  const rule = new Rule(destination, { aggregator, duration, alignment })
  rule.bucket = readList(reader, () => bucketAt(readTime(reader), rule.aggregation)).at(0)
  const { summary } = rule
  for (const name of SUMMARY_NUMBERS) summary[name] = reader.double()
  ;[summary.first, summary.last] = readSamples(reader)
  check(summary.count === 0 || summary.last, 'a bucket without its samples')
  return rule
}

function readStore(reader: ModuleReader, { isCompressed }: Settings): SampleStore {
  const chunks = readList(reader, () => new Chunk(isCompressed, reader.count(), readSamples(reader)))
  check(chunks.length > 0, 'no chunk')
  let previous = -1n
  for (const { bytes, samples } of chunks) {
    check(bytes > 0 && bytes <= LARGEST_CHUNK_BYTES && (samples.length > 0 || chunks.length === 1), 'a wrong chunk')
    for (const { time } of samples) {
      check(time > previous, 'samples out of order')
      previous = time
    }
  }
  return new SampleStore(chunks)
}

export const seriesCodec = moduleCodec<Series>({
  name: 'dblSeries',
  version: 1,

  write(writer, series) {
    writeSettings(writer, series.settings)
    writeList(writer, series.samples.chunks, ({ bytes, samples }) => {
      writer.integer(bytes)
      writeSamples(writer, samples)
    })
    writeList(writer, present(series.source), (source) => writer.string(source))
    writeList(writer, series.rules, (rule) => writeRule(writer, rule))
  },

  read(reader) {
    const settings = readSettings(reader)
    const series = new Series(settings, readStore(reader, settings))
    series.source = readList(reader, () => reader.string()).at(0)
    series.rules = readList(reader, () => readRule(reader))
    return series
  },
})
