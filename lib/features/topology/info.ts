import type { Section } from '../../engine/handlers'
import { formatEndpoint } from '../../protocol/endpoint'
import { inline, line, lines } from '../../protocol/info-text'
import { replicationOf } from './replication'
import { endpointOf, groupsOf } from './sentinel'

type Needs = 'features' | 'isStopped'

export const replicationInfo: Section<Needs> = (engine) => {
  const { upstream, replicas, id, offset, former, fullSyncs, goodReplicas } = replicationOf(engine)
  const { values } = engine.config
  const { briefReplicationInfo: isBrief, hasDualChannelReplication, lacksSnapshotChannel } = engine.traits
  const buffer = hasDualChannelReplication ? 'replicas_repl_buffer' : 'replica_full_sync_buffer'
  const position = upstream?.acknowledged ?? offset
  const hasStream = fullSyncs > 0 || upstream !== undefined || former !== undefined
  let text = line('role', upstream ? 'slave' : 'master')
  if (upstream) {
    text += lines({
      master_host: inline(upstream.primary.endpoint.host),
      master_port: upstream.primary.endpoint.port,
      master_link_status: upstream.isUp ? 'up' : 'down',
      master_last_io_seconds_ago: upstream.isUp ? upstream.lag : -1,
      master_sync_in_progress: 0,
      ...(!isBrief && { slave_read_repl_offset: upstream.acknowledged }),
      slave_repl_offset: upstream.acknowledged,
      ...(!lacksSnapshotChannel && { [`${buffer}_size`]: 0, [`${buffer}_peak`]: 0 }),
      ...(!upstream.isUp && {
        master_link_down_since_seconds:
          upstream.downSince === undefined ? -1 : Math.floor((engine.now - upstream.downSince) / 1000),
      }),
      slave_priority: values['replica-priority'],
      slave_read_only: Number(values['replica-read-only']),
      ...(!isBrief && { replica_announced: Number(values['replica-announced']) }),
    })
  }
  text += line('connected_slaves', replicas.size)
  if (values['min-replicas-to-write'] > 0 && values['min-replicas-max-lag'] > 0)
    text += line('min_slaves_good_slaves', goodReplicas)
  const linkKind = hasDualChannelReplication ? ',type=replica' : ''
  ;[...replicas].forEach(({ endpoint, acknowledged, lag }, i) => {
    text += line(
      `slave${i}`,
      `ip=${inline(endpoint.host)},port=${endpoint.port},state=online,offset=${acknowledged},lag=${lag}${linkKind}`,
    )
  })
  return (
    text +
    lines({
      ...(hasDualChannelReplication && { replicas_waiting_psync: 0 }),
      ...(!isBrief && { master_failover_state: 'no-failover' }),
      master_replid: upstream?.isUp ? upstream.primary.id : id,
      master_replid2: former?.id ?? '0'.repeat(40),
      master_repl_offset: position,
      second_repl_offset: former?.offset ?? -1,
      repl_backlog_active: Number(hasStream),
      repl_backlog_size: values['repl-backlog-size'],
      // The backlog is always empty, for every resynchronisation is a full one.
      repl_backlog_first_byte_offset: hasStream ? position + 1 : 0,
      repl_backlog_histlen: 0,
    })
  )
}

export const sentinelInfo: Section<Needs> = (engine) => {
  const groups = [...groupsOf(engine)!.values()]
  const described = groups.map(({ name, primary, replicas, sentinels }, i) => {
    const state = `status=${primary.engine.isStopped ? 'odown' : 'ok'},address=${formatEndpoint(endpointOf(primary))}`
    return line(`master${i}`, inline(`name=${name},${state},slaves=${replicas.length},sentinels=${sentinels.size}`))
  })
  return (
    lines({
      sentinel_masters: groups.length,
      sentinel_tilt: 0,
      ...(!engine.traits.lacksTiltTime && { sentinel_tilt_since_seconds: -1 }),
      ...(engine.traits.countsTilts && { sentinel_total_tilt: 0 }),
      sentinel_running_scripts: 0,
      sentinel_scripts_queue_length: 0,
      sentinel_simulate_failure_flags: 0,
    }) + described.join('')
  )
}
