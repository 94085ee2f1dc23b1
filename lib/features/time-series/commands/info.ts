import { double, map, type Reply, status } from '../../../protocol/reply'
import { feedingRule, liveRules, type Located } from '../ties'
import type { Chunk } from '../value/chunk'
import { editSeries, type SeriesCall, type SeriesHandlers } from './access'
import { checkArity, Options } from './options'
import { labelsReply, rowsByName } from './replies'

type Fields = Record<string, Reply>

const fieldsReply = (fields: Fields): Reply =>
  map(Object.entries(fields).flatMap(([name, value]) => [status(name), value]))

function describeChunk({ samples, bytes }: Chunk): Reply {
  return fieldsReply({
    startTimestamp: samples.at(0)?.time ?? -1,
    endTimestamp: samples.at(-1)?.time ?? -1,
    samples: samples.length,
    size: bytes,
    bytesPerSample: double(samples.length === 0 ? 0 : Math.fround(bytes / samples.length)),
  })
}

function describeSeries(call: SeriesCall, located: Located): Fields {
  const { series } = located
  const { settings, samples } = series
  const rules = liveRules(located).map(({ destination, aggregation: { duration, aggregator, alignment } }) => [
    destination,
    duration,
    status(aggregator.toUpperCase()),
    alignment,
  ])
  return {
    totalSamples: samples.size - samples.countBefore(series.retainedFrom),
    memoryUsage: series.footprint,
    firstTimestamp: series.atOrAfter(0n)?.time ?? 0,
    lastTimestamp: series.lastTime,
    retentionTime: settings.retention,
    chunkCount: samples.chunks.length,
    chunkSize: settings.chunkSize,
    chunkType: status(settings.isCompressed ? 'compressed' : 'uncompressed'),
    duplicatePolicy: settings.duplicatePolicy ? status(settings.duplicatePolicy) : null,
    labels: labelsReply(settings.labels),
    sourceKey: feedingRule(located) ? series.source! : null,
    rules: rowsByName(call, rules),
    ignoreMaxTimeDiff: settings.ignoredTimeDifference,
    ignoreMaxValDiff: double(settings.ignoredValueDifference),
  }
}

export const infoHandlers: SeriesHandlers = {
  // It changes nothing, but Redis opens the key for writing, which trips WATCH.
  'ts.info'(call) {
    checkArity(call, 2, 3)
    return editSeries(call, call.next(), (located) => {
      const fields = describeSeries(call, located)
      if (!new Options(call).has('debug')) return fieldsReply(fields)
      return fieldsReply({
        ...fields,
        keySelfName: located.key,
        Chunks: located.series.samples.chunks.map(describeChunk),
      })
    })
  },
}
