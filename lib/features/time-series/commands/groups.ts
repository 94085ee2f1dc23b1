// GROUPBY and REDUCE.
import { record, type Reply } from '../../../protocol/reply'
import type { Range } from '../range'
import type { Located } from '../ties'
import { type Aggregator, aggregatorNamed } from '../value/aggregation'
import { compareTimes, type Sample } from '../value/sample'
import type { Label } from '../value/series'
import { Summary } from '../value/summary'
import { type SeriesCall, seriesError } from './access'
import { checkArity, type Options } from './options'
import { isResp3, samplesReply } from './replies'
import { type ShownLabels, shownLabelsReply } from './shown-labels'

const NEED_ORDER: readonly Aggregator[] = ['first', 'last', 'twa']

export interface Grouping {
  readonly label: string
  readonly reducer: Aggregator
}

/** A series that a query found, with its samples in the range. */
export interface Found extends Located {
  readonly samples: readonly Sample[]
}

export function readGrouping(call: SeriesCall, options: Options): Grouping | undefined {
  const words = options.after('groupby')
  if (!words) return undefined
  const length = options.has('reduce') && words.length > 0 ? options.indexOf('groupby') + 4 : Infinity
  checkArity(call, length, length)
  const reducer = aggregatorNamed(options.wordAfter('reduce')!)
  if (!reducer || NEED_ORDER.includes(reducer)) throw seriesError('Invalid reducer type')
  return { label: words[0], reducer }
}

/** NaN, which stands for an empty bucket, takes no part. */
function reduce(members: readonly Found[], reducer: Aggregator, { isReversed, count }: Range): Sample[] {
  const summaries = new Map<bigint, Summary>()
  for (const sample of members.flatMap(({ samples }) => samples)) {
    if (!summaries.has(sample.time)) summaries.set(sample.time, new Summary())
    if (!Number.isNaN(sample.value)) summaries.get(sample.time)!.add(sample)
  }
  return [...summaries]
    .sort(([a], [b]) => (isReversed ? compareTimes(b, a) : compareTimes(a, b)))
    .slice(0, count)
    .map(([time, summary]) => ({ time, value: summary.count === 0 ? NaN : summary.result(reducer) }))
}

export function groupRows(
  call: SeriesCall,
  found: readonly Found[],
  { label, reducer }: Grouping,
  range: Range,
  shown: ShownLabels,
): Reply[][] {
  const groups = new Map<string, Found[]>()
  for (const each of found) {
    const value = each.series.settings.labels.find(([name]) => name === label)?.[1]
    if (value === undefined) continue
    if (!groups.has(value)) groups.set(value, [])
    groups.get(value)!.push(each)
  }
  return [...groups.keys()].sort().map((value) => {
    const members = groups.get(value)!
    const sources = members.map(({ key }) => key)
    const labels: Label[] = [[label, value]]
    if (!isResp3(call) || shown !== 'all') labels.push(['__reducer__', reducer], ['__source__', sources.join(',')])
    return [
      `${label}=${value}`,
      shownLabelsReply(labels, shown),
      ...(isResp3(call) ? [record({ reducers: [reducer] }), record({ sources })] : []),
      samplesReply(call, reduce(members, reducer, range)),
    ]
  })
}
