import type { DataReader } from '../../engine/features'
import { commandToRestore } from '../../rdb/module-value'
import { parseDecimal, parseInt64 } from '../../structures/numbers'
import { seriesCodec } from './codec'
import { isLabel } from './commands/settings'
import { ENCODINGS, isChunkSize } from './parameters'
import { AGGREGATORS } from './value/aggregation'
import { Rule } from './value/rule'
import type { Sample } from './value/sample'
import { type Label, PLAIN_SETTINGS, Series, type Settings } from './value/series'
import { DUPLICATE_POLICIES } from './value/duplicate-policy'

// prettier-ignore
const SERIES_FIELDS = [
  'samples', 'labels', 'retention', 'encoding', 'chunkSize', 'duplicatePolicy', 'ignoreMaxTimeDiff', 'ignoreMaxValDiff',
  'rules', 'source',
]
const RULE_FIELDS = ['destination', 'aggregator', 'bucketDuration', 'alignTimestamp']

type Fields = Partial<Record<string, unknown>>

/** Checks the parts of one series that was given to `server.load()`. */
class SeriesReader {
  constructor(
    private readonly what: string,
    private readonly reader: DataReader,
  ) {}

  series(content: object): Series {
    const given = this.fields('the description', content, SERIES_FIELDS)
    const series = new Series(this.settings(given))
    if (given.source !== undefined) series.source = this.reader.key(this.part('the source'), given.source)
    series.rules = this.list('the rules', given.rules).map((rule) => this.rule(rule))
    for (const each of this.list('the samples', given.samples)) {
      const sample = this.sample(each)
      if (!series.isNewest(sample.time)) throw this.wrong('a sample', 'later than the one before', each)
      series.store(sample)
      for (const rule of series.rules) rule.append(sample)
    }
    return series
  }

  private settings(given: Fields): Settings {
    const chunkSize = Number(this.integer('the chunkSize', given.chunkSize ?? PLAIN_SETTINGS.chunkSize))
    if (!isChunkSize(chunkSize)) throw this.wrong('the chunkSize', 'a multiple of 8 from 48 to 1048576', chunkSize)
    const ignoredValueDifference = this.double('the ignoreMaxValDiff', given.ignoreMaxValDiff ?? 0)
    if (!(ignoredValueDifference >= 0)) throw this.wrong('the ignoreMaxValDiff', '0 or more', given.ignoreMaxValDiff)
    return {
      retention: this.integer('the retention', given.retention ?? 0),
      chunkSize,
      isCompressed: this.choice('the encoding', given.encoding ?? 'compressed', ENCODINGS) === 'compressed',
      duplicatePolicy: this.choice('the duplicatePolicy', given.duplicatePolicy ?? 'block', DUPLICATE_POLICIES),
      ignoredTimeDifference: this.integer('the ignoreMaxTimeDiff', given.ignoreMaxTimeDiff ?? 0),
      ignoredValueDifference,
      labels: this.reader.entries(this.part('the labels'), given.labels ?? {}).map((label) => this.label(label)),
    }
  }

  private label([name, value]: [string, unknown]): Label {
    const label: Label = [name, this.reader.item(this.part('a label'), value)]
    if (!isLabel(label))
      throw this.wrong('a label', 'a name and a value, with no comma or parenthesis in the value', label)
    return label
  }

  private rule(rule: unknown): Rule {
    const given = this.fields('a rule', rule, RULE_FIELDS)
    return new Rule(this.reader.key(this.part('a destination'), given.destination), {
      aggregator: this.choice('an aggregator', given.aggregator, AGGREGATORS),
      duration: this.integer('a bucketDuration', given.bucketDuration, 1),
      alignment: this.integer('an alignTimestamp', given.alignTimestamp ?? 0),
    })
  }

  private sample(given: unknown): Sample {
    if (!Array.isArray(given) || given.length !== 2) throw this.wrong('a sample', 'a timestamp and a value', given)
    return { time: this.integer('a timestamp', given[0]), value: this.double('a value', given[1]) }
  }

  private fields(name: string, given: unknown, known: readonly string[]): Fields {
    const entries = this.reader.entries(this.part(name), given)
    const unknown = entries.find(([field]) => !known.includes(field))
    if (unknown) throw this.wrong(`a field of ${name}`, `one of ${known.join(', ')}`, unknown[0])
    return Object.fromEntries(entries)
  }

  private list(name: string, given: unknown = []): unknown[] {
    if (!Array.isArray(given)) throw this.wrong(name, 'an array', given)
    return given
  }

  private integer(name: string, given: unknown, least = 0): bigint {
    const value = typeof given === 'object' ? undefined : parseInt64(String(given))
    if (value === undefined || value < least) throw this.wrong(name, `an integer of ${least} or more`, given)
    return BigInt(value)
  }

  private double(name: string, given: unknown): number {
    if (typeof given === 'number' || given === 'NaN') return Number(given)
    const value = typeof given === 'string' ? parseDecimal(given) : undefined
    if (value === undefined) throw this.wrong(name, 'a number', given)
    return value
  }

  private choice<T extends string>(name: string, given: unknown, choices: readonly T[]): T {
    const chosen = choices.find((each) => typeof given === 'string' && each === given.toLowerCase())
    if (!chosen) throw this.wrong(name, `one of ${choices.join(', ')}`, given)
    return chosen
  }

  private part(name: string): string {
    return `${name} in ${this.what}`
  }

  private wrong(name: string, expected: string, actual: unknown): Error {
    return this.reader.wrong(this.part(name), expected, actual)
  }
}

/** A series is restored whole, so that its rules need no other key yet, and the server's parameters have no say. */
export function commandsToCreate(what: string, key: string, content: object, reader: DataReader): string[][] {
  const series = new SeriesReader(what, reader).series(content)
  return [commandToRestore(key, (writer) => seriesCodec.write(writer, series))]
}
