import type { Reply } from '../../../protocol/reply'
import { type Range, readRange } from '../range'
import { type Located, openBucketOf } from '../ties'
import type { Sample } from '../value/sample'
import { readSeries, type SeriesCall, seriesError, type SeriesHandlers } from './access'
import { checkArity, Options } from './options'
import { readRangeOptions } from './range-options'
import { sampleReply, samplesReply } from './replies'

export function newestSample(located: Located, wantsLatest: boolean): Sample | undefined {
  return (wantsLatest ? openBucketOf(located) : undefined) ?? located.series.samples.last
}

export function samplesIn(located: Located, range: Range, wantsLatest: boolean): Sample[] {
  return readRange(located.series, range, wantsLatest ? openBucketOf(located) : undefined)
}

function range(call: SeriesCall, isReversed: boolean): Reply {
  checkArity(call, 4)
  const located = readSeries(call, call.next())
  const options = new Options(call)
  return samplesReply(call, samplesIn(located, readRangeOptions(options, 2, isReversed), options.has('latest')))
}

export const readingHandlers: SeriesHandlers = {
  'ts.get'(call) {
    checkArity(call, 2, 3)
    const located = readSeries(call, call.next())
    const wantsLatest = call.accept('latest')
    if (call.hasMore) throw seriesError('wrong 3rd argument')
    return sampleReply(call, newestSample(located, wantsLatest))
  },

  'ts.range': (call) => range(call, false),
  'ts.revrange': (call) => range(call, true),
}
