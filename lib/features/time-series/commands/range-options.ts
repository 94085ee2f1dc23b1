import { INT64_MAX } from '../../../structures/numbers'
import type { Bucketing, Range } from '../range'
import { type Aggregation, aggregatorNamed } from '../value/aggregation'
import { compareTimes } from '../value/sample'
import { seriesError } from './access'
import { type Options, required, toDouble, toInteger, toTime } from './options'

/** Redis passes over any further timestamps of FILTER_BY_TS. */
const MOST_FILTERED_TIMES = 128

export function readInterval([from, to]: readonly string[]): Pick<Range, 'from' | 'to'> {
  return {
    from: from === '-' ? 0n : required(toTime(from), 'wrong fromTimestamp'),
    to: to === '+' ? INT64_MAX : required(toTime(to), 'wrong toTimestamp'),
  }
}

/** From the words that follow AGGREGATION. */
export function readAggregation([name, durationText]: readonly string[]): Omit<Aggregation, 'alignment'> {
  const duration = required(toInteger(durationText), "Couldn't parse AGGREGATION")
  const aggregator = required(aggregatorNamed(name), 'Unknown aggregation type')
  if (duration <= 0n) throw seriesError('bucketDuration must be greater than zero')
  return { aggregator, duration }
}

function readCount({ words, argv }: Options): number {
  const isNameOfAggregator = (index: number): boolean => ['aggregation', 'reduce'].includes(words[index - 1])
  const index = words.findIndex((word, i) => word === 'count' && !isNameOfAggregator(i))
  if (index < 0) return Infinity
  const count = required(toInteger(required(argv.at(index + 1), 'COUNT argument is missing')), "Couldn't parse COUNT")
  if (count < 1n) throw seriesError('Invalid COUNT value')
  return Number(count)
}

function readBucketing(options: Options): Omit<Bucketing, 'alignment'> | undefined {
  const words = options.after('aggregation')
  if (!words) return undefined
  const aggregation = readAggregation(words)
  const isMisplaced = (name: string, places: number[]): boolean =>
    options.has(name) && !places.includes(options.indexOf(name) - options.indexOf('aggregation'))
  if (isMisplaced('empty', [3, 5])) throw seriesError('EMPTY flag should be the 3rd or 5th flag after AGGREGATION flag')
  if (isMisplaced('buckettimestamp', [3, 4]))
    throw seriesError('BUCKETTIMESTAMP flag should be the 3rd or 4th flag after AGGREGATION flag')
  const offset = offsetNamed(options.wordAfter('buckettimestamp') ?? 'start', aggregation.duration)
  return { ...aggregation, reportsEmpty: options.has('empty'), offset }
}

function offsetNamed(word: string, duration: bigint): bigint {
  if (word === 'start' || word === '-') return 0n
  if (word === 'mid' || word === '~') return duration / 2n
  if (word === 'end' || word === '+') return duration
  throw seriesError('unknown BUCKETTIMESTAMP parameter')
}

function readAlignment(options: Options, [from, to]: readonly string[]): bigint {
  const word = options.wordAfter('align')
  if (word === undefined) return 0n
  const [isStart, isEnd] = [word === 'start' || word === '-', word === 'end' || word === '+']
  if (!isStart && !isEnd) required(toTime(word), 'unknown ALIGN parameter')
  if (!options.has('aggregation')) throw seriesError('ALIGN parameter can only be used with AGGREGATION')
  if (isStart) return required(toTime(from), 'start alignment can only be used with explicit start timestamp')
  if (isEnd) return required(toTime(to), 'end alignment can only be used with explicit end timestamp')
  return BigInt(word)
}

function readValueFilter(options: Options): Range['values'] {
  const words = options.after('filter_by_value')
  if (!words) return undefined
  if (words.length < 2) throw seriesError('FILTER_BY_VALUE one or more arguments are missing')
  return [required(toDouble(words[0]), "Couldn't parse MIN"), required(toDouble(words[1]), "Couldn't parse MAX")]
}

function readTimeFilter(options: Options): Range['times'] {
  const given = options.after('filter_by_ts')?.slice(0, MOST_FILTERED_TIMES).map(toTime)
  if (!given) return undefined
  const times = given.slice(0, given.includes(undefined) ? given.indexOf(undefined) : undefined) as bigint[]
  if (times.length === 0) throw seriesError('FILTER_BY_TS one or more arguments are missing')
  return [...new Set(times)].sort(compareTimes)
}

/** `start` is the place of the first timestamp in the command. */
export function readRangeOptions(options: Options, start: number, isReversed: boolean): Range {
  const ends = options.argv.slice(start, start + 2)
  const interval = readInterval(ends)
  const count = readCount(options)
  const bucketing = readBucketing(options)
  const alignment = readAlignment(options, ends)
  return {
    ...interval,
    isReversed,
    count,
    bucketing: bucketing && { ...bucketing, alignment },
    values: readValueFilter(options),
    times: readTimeFilter(options),
  }
}
