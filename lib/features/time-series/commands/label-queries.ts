// The commands that find series by their labels. They go through the keys, since an index could go stale.
import type { FeatureState } from '../../../engine/features'
import type { Database } from '../../../engine/keyspace/database'
import { CommandError, OK, record, type Reply, set } from '../../../protocol/reply'
import { timeSeries } from '..'
import { topology } from '../../topology'
import type { Located } from '../ties'
import { Series } from '../value/series'
import { mayAccess, type SeriesCall, seriesError, type SeriesHandlers } from './access'
import { type Filter, readFilter } from './filters'
import { groupRows, readGrouping } from './groups'
import { checkArity, Options } from './options'
import { readRangeOptions } from './range-options'
import { newestSample, samplesIn } from './reading'
import { isResp3, rowsByName, sampleReply, samplesReply } from './replies'
import { readShownLabels, shownLabelsReply } from './shown-labels'

/** It outlasts a reset, as the layout of a cluster does. */
export interface QueryScope extends FeatureState {
  /** A node of a cluster answers for its own keys alone, until it is sent TIMESERIES.REFRESHCLUSTER. */
  spansCluster: boolean
}

/** The databases of all the shards, if a query is to cover them. */
function shardDatabases({ engine: { features }, client }: SeriesCall): Database[] | undefined {
  const node = features.ifStarted(timeSeries)?.spansCluster ? features.ifStarted(topology)?.node : undefined
  if (!node) return undefined
  if (client.isInExec || client.onBehalfOf)
    throw new CommandError(
      'Can not run multi sharded command inside a multi exec, lua, or when blocking is not allowed',
    )
  return node.cluster.shards.map((shard) => (shard === node.shard ? node : shard.primary).engine.databases[0])
}

/** In the order of their keys. */
function matching(databases: readonly Database[], filter: Filter): Located[] {
  const found: Located[] = []
  for (const db of databases) {
    for (const entry of db.contents.entries.values()) {
      const { key, value } = entry
      if (value instanceof Series && filter(value.settings.labels) && !db.isExpired(entry))
        found.push({ db, key, series: value })
    }
  }
  return found.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
}

function readMatching(call: SeriesCall, filter: Filter): Located[] {
  const found = matching(shardDatabases(call) ?? [call.db], filter)
  if (!found.every(({ key }) => mayAccess(call, key, 'read'))) {
    throw new CommandError(
      "NOPERM TSDB: current user doesn't have read permission to one or more keys that match the specified filter",
    )
  }
  for (const { db, key } of found) db.readEntry(key)
  return found
}

function filterExpressions(options: Options): readonly string[] {
  const start = options.indexOf('filter') + 1
  const end = options.has('groupby') ? options.indexOf('groupby') : options.argv.length
  if (end < start) throw seriesError('GROUPBY should always come after filter')
  if (end === start) throw seriesError('missing labels for filter argument')
  return options.argv.slice(start, end)
}

function rangeOfMany(call: SeriesCall, isReversed: boolean): Reply {
  checkArity(call, 4)
  const options = new Options(call)
  const range = readRangeOptions(options, 1, isReversed)
  if (!options.has('filter')) throw seriesError('missing FILTER argument')
  const shown = readShownLabels(options)
  const filter = readFilter(filterExpressions(options))
  const grouping = readGrouping(call, options)
  // The members of a group are read forwards, which decides what `first` and `last` mean.
  const rangeOfEach = grouping && isReversed ? { ...range, isReversed: false, count: Infinity } : range
  const found = readMatching(call, filter).map((each) => ({
    ...each,
    samples: samplesIn(each, rangeOfEach, options.has('latest')),
  }))
  if (grouping) return rowsByName(call, groupRows(call, found, grouping, range, shown))
  const metadata = isResp3(call) ? [record({ aggregators: range.bucketing ? [range.bucketing.aggregator] : [] })] : []
  const rows = found.map(({ key, series, samples }) => [
    key,
    shownLabelsReply(series.settings.labels, shown),
    ...metadata,
    samplesReply(call, samples),
  ])
  return rowsByName(call, rows)
}

export const labelQueryHandlers: SeriesHandlers = {
  // Redis has one index for all its databases.
  'ts.queryindex'(call) {
    checkArity(call, 2)
    const filter = readFilter(call.rest())
    const found = matching(shardDatabases(call) ?? call.engine.databases, filter)
    return set([...new Set(found.map(({ key }) => key))])
  },

  'ts.mget'(call) {
    const options = new Options(call)
    checkArity(call, options.has('filter') ? 3 : Infinity)
    const shown = readShownLabels(options)
    const rows = readMatching(call, readFilter(options.after('filter')!)).map((each) => [
      each.key,
      shownLabelsReply(each.series.settings.labels, shown),
      sampleReply(call, newestSample(each, options.has('latest'))),
    ])
    return rowsByName(call, rows)
  },

  'ts.mrange': (call) => rangeOfMany(call, false),
  'ts.mrevrange': (call) => rangeOfMany(call, true),

  'timeseries.refreshcluster'({ engine }) {
    engine.features.use(timeSeries).spansCluster = true
    return OK
  },
}
