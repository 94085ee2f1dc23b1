import type { Rate } from '../../../diagnostics/rate'
import type { Section } from '../../../engine/handlers'
import { line, lines } from '../../../protocol/info-text'
import { realMilliseconds } from '../../../runtime/real-time'
import { topology } from '../../topology'

export type Needs = 'acl' | 'counters' | 'features' | 'memory' | 'pubsub' | 'tracking'

export const stats: Section<Needs> = (engine) => {
  const { acl, counters, pubsub, tracking } = engine
  const now = realMilliseconds()
  const kilobytes = (rate: Rate, total: number): string => (rate.read(total, now) / 1024).toFixed(2)
  return lines({
    total_connections_received: counters.connectionsReceived,
    total_commands_processed: counters.commandsProcessed,
    instantaneous_ops_per_sec: Math.round(counters.commandRate.read(counters.commandsProcessed, now)),
    total_net_input_bytes: counters.inputBytes,
    total_net_output_bytes: counters.outputBytes,
    total_net_repl_input_bytes: counters.replicationInputBytes,
    total_net_repl_output_bytes: counters.replicationOutputBytes,
    instantaneous_input_kbps: kilobytes(counters.inputRate, counters.inputBytes),
    instantaneous_output_kbps: kilobytes(counters.outputRate, counters.outputBytes),
    instantaneous_input_repl_kbps: kilobytes(counters.replicationInputRate, counters.replicationInputBytes),
    instantaneous_output_repl_kbps: kilobytes(counters.replicationOutputRate, counters.replicationOutputBytes),
    rejected_connections: counters.rejectedConnections,
    sync_full: engine.features.ifStarted(topology)?.replication.fullSyncs ?? 0,
    sync_partial_ok: 0,
    sync_partial_err: counters.refusedPartialSyncs,
    [engine.traits.infoCountsVolatileItems ? 'expired_fields' : 'expired_subkeys']: counters.expiredSubkeys,
    expired_keys: counters.expiredKeys,
    expire_cycle_cpu_milliseconds: Math.floor(counters.expiryMilliseconds),
    evicted_keys: counters.evictedKeys,
    evicted_clients: 0,
    evicted_scripts: counters.evictedScripts,
    total_eviction_exceeded_time: Math.floor(counters.millisecondsOverMaxmemory + engine.memory.millisecondsExhausted),
    current_eviction_exceeded_time: Math.floor(engine.memory.millisecondsExhausted),
    keyspace_hits: counters.keyspaceHits,
    keyspace_misses: counters.keyspaceMisses,
    pubsub_channels: pubsub.subscribers.channel.size,
    pubsub_patterns: pubsub.subscribers.pattern.size,
    pubsubshard_channels: pubsub.subscribers.shard.size,
    latest_fork_usec: 0,
    total_forks: 0,
    migrate_cached_sockets: 0,
    tracking_total_keys: tracking.keyCount,
    tracking_total_items: tracking.itemCount,
    tracking_total_prefixes: tracking.prefixCount,
    total_error_replies: counters.errorReplies,
    total_reads_processed: counters.reads,
    total_writes_processed: counters.writes,
    client_query_buffer_limit_disconnections: counters.inputLimitDisconnections,
    client_output_buffer_limit_disconnections: counters.outputLimitDisconnections,
    acl_access_denied_auth: acl.log.totals.auth,
    acl_access_denied_cmd: acl.log.totals.command,
    acl_access_denied_key: acl.log.totals.key,
    acl_access_denied_channel: acl.log.totals.channel,
  })
}

export const commandstats: Section<Needs> = ({ counters, traits }) =>
  [...counters.byCommand]
    .filter(([, { calls }]) => calls > 0 || !traits.infoLacksFieldsOf70)
    .map(([name, { calls, microseconds, rejected, failed }]) => {
      const total = Math.round(microseconds)
      const perCall = (calls === 0 ? 0 : total / calls).toFixed(2)
      const errors = traits.infoLacksFieldsOf70 ? '' : `,rejected_calls=${rejected},failed_calls=${failed}`
      return line(`cmdstat_${name}`, `calls=${calls},usec=${total},usec_per_call=${perCall}${errors}`)
    })
    .join('')

export const errorstats: Section<Needs> = ({ counters }) =>
  [...counters.errorsByCode.keys()]
    .sort()
    .map((code) => line(`errorstat_${code.replace(/[#:\r\n]/g, '_')}`, `count=${counters.errorsByCode.get(code)}`))
    .join('')

export const latencystats: Section<Needs> = ({ counters, config: { values } }) =>
  [...counters.byCommand]
    .filter(([, { durations }]) => values['latency-tracking'] && durations.total > 0)
    .map(([name, { durations }]) => {
      const percentiles = values['latency-tracking-info-percentiles']
      const figures = percentiles.map((percent) => `p${percent}=${durations.percentile(percent).toFixed(3)}`)
      return line(`latency_percentiles_usec_${name}`, figures.join(','))
    })
    .join('')
