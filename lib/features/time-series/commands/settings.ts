// The options that describe a series, and the creation of one.
import { error } from '../../../engine/errors'
import { CommandError, inPairs } from '../../../protocol/reply'
import { parsePolicy } from '../parameter-texts'
import { CHUNK_SIZE_RULE, ENCODINGS, isChunkSize } from '../parameters'
import type { Located } from '../ties'
import { Rule } from '../value/rule'
import { type Label, PLAIN_SETTINGS, Series, type Settings } from '../value/series'
import { type SeriesCall, seriesError } from './access'
import { Options, required, toDouble, toInteger } from './options'
import { DUPLICATE_POLICIES, type DuplicatePolicy } from '../value/duplicate-policy'

type Given = { -readonly [Name in keyof Settings]?: Settings[Name] }

export const isLabel = ([name, value]: Label): boolean => name !== '' && /^[^(),]+$/.test(value)

export function readDuplicatePolicy(options: Options, name: string): DuplicatePolicy | undefined {
  const given = options.after(name)
  if (!given) return undefined
  const word = required(given.at(0), "Couldn't parse DUPLICATE_POLICY").toLowerCase()
  const policy = DUPLICATE_POLICIES.find((each) => each === word)
  return required(policy, 'Unknown DUPLICATE_POLICY')
}

function readLabels(words: readonly string[]): Given {
  const labels = inPairs(words.length % 2 ? words.slice(0, -1) : words)
  if (!labels.every(isLabel)) throw seriesError("Couldn't parse LABELS")
  return { labels }
}

function readRetention([text]: readonly string[]): Given {
  const retention = required(toInteger(text), "Couldn't parse RETENTION")
  if (retention < 0n) throw new CommandError("TSDB: Couldn't parse RETENTION")
  return { retention }
}

function readChunkSize([text]: readonly string[]): Given {
  const chunkSize = Number(required(toInteger(text), "Couldn't parse CHUNK_SIZE"))
  if (!isChunkSize(chunkSize)) throw error(CHUNK_SIZE_RULE)
  return { chunkSize }
}

function readEncoding(options: Options): Given {
  const word = options.wordAfter('encoding') ?? (options.has('uncompressed') ? 'uncompressed' : 'compressed')
  if (!ENCODINGS.some((each) => each === word)) throw seriesError('unknown ENCODING parameter')
  return { isCompressed: word === 'compressed' }
}

function readIgnore([time, value]: readonly string[]): Given {
  const ignoredTimeDifference = required(toInteger(time), "Couldn't parse IGNORE")
  const ignoredValueDifference = required(toDouble(value), "Couldn't parse IGNORE")
  if (ignoredTimeDifference < 0n || ignoredValueDifference < 0) throw seriesError('IGNORE arguments cannot be negative')
  return { ignoredTimeDifference, ignoredValueDifference }
}

/** The settings that the command names. The encoding is always among them. */
export function readSettings(call: SeriesCall): Partial<Settings> {
  const options = new Options(call)
  const read = (name: string, reader: (words: readonly string[]) => Given): Given =>
    options.has(name) ? reader(options.after(name)!) : {}
  return {
    ...read('labels', readLabels),
    ...read('retention', readRetention),
    ...read('chunk_size', readChunkSize),
    ...readEncoding(options),
    ...read('duplicate_policy', () => ({ duplicatePolicy: readDuplicatePolicy(options, 'duplicate_policy') })),
    ...read('ignore', readIgnore),
  }
}

export function createSeries({ db, engine: { config } }: SeriesCall, key: string, given: Partial<Settings>): Located {
  const series = new Series({
    ...PLAIN_SETTINGS,
    retention: BigInt(config.format('ts-retention-policy')),
    chunkSize: config.values['ts-chunk-size-bytes'],
    duplicatePolicy: config.values['ts-duplicate-policy'],
    ignoredTimeDifference: BigInt(config.format('ts-ignore-max-time-diff')),
    ignoredValueDifference: config.values['ts-ignore-max-val-diff'],
    ...given,
  })
  db.create(key, series, undefined)
  db.changed(key, undefined)
  return { db, key, series }
}

/** For a sample whose key does not exist. Only such a series gets the rules of `ts-compaction-policy`. */
export function createForSample(call: SeriesCall, key: string): Located {
  const located = createSeries(call, key, readSettings(call))
  const { db, series } = located
  const { values } = call.engine.config
  for (const { retention, ...aggregation } of parsePolicy(values['ts-compaction-policy'])) {
    const { aggregator, duration, alignment } = aggregation
    const name = aggregator.toUpperCase()
    const destination = [key, name, duration, ...(alignment === 0n ? [] : [alignment])].join('_')
    if (db.peek(destination)) continue
    createSeries(call, destination, {
      ...PLAIN_SETTINGS,
      retention,
      chunkSize: values['ts-chunk-size-bytes'],
      isCompressed: values['ts-encoding'] === 'compressed',
      duplicatePolicy: undefined,
      labels: [...series.settings.labels, ['aggregation', name], ['time_bucket', String(duration)]],
    }).series.source = key
    series.rules.push(new Rule(destination, aggregation))
  }
  return located
}
