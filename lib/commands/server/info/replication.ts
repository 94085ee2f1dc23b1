import { formatEndpoint } from '../../../topology/endpoint'
import { replicationOf } from '../../../topology/replication'
import { endpointOf, groupsOf } from '../../../topology/sentinel'
import { inline, line, lines, type Section } from './section'

export const replication: Section = (engine) => {
  const { upstream, replicas, id, offset } = replicationOf(engine)
  let text = line('role', upstream ? 'slave' : 'master')
  if (upstream) {
    text += lines({
      master_host: inline(upstream.primary.endpoint.host),
      master_port: upstream.primary.endpoint.port,
      master_link_status: upstream.isUp ? 'up' : 'down',
      master_last_io_seconds_ago: upstream.isUp ? 0 : -1,
      master_sync_in_progress: 0,
      slave_read_repl_offset: upstream.acknowledged,
      slave_repl_offset: upstream.acknowledged,
      slave_priority: engine.config.values['replica-priority'],
      slave_read_only: Number(engine.config.values['replica-read-only']),
      replica_announced: 1,
    })
  }
  text += line('connected_slaves', replicas.size)
  ;[...replicas].forEach(({ endpoint, acknowledged }, i) => {
    text += line(
      `slave${i}`,
      `ip=${inline(endpoint.host)},port=${endpoint.port},state=online,offset=${acknowledged},lag=0`,
    )
  })
  return (
    text +
    lines({
      master_failover_state: 'no-failover',
      master_replid: upstream?.isUp ? upstream.primary.id : id,
      master_replid2: '0'.repeat(40),
      master_repl_offset: upstream?.acknowledged ?? offset,
      second_repl_offset: -1,
      repl_backlog_active: 0,
    })
  )
}

export const sentinel: Section = (engine) => {
  const groups = [...groupsOf(engine)!.values()]
  const described = groups.map(({ name, primary, replicas, sentinels }, i) => {
    const state = `status=${primary.engine.isStopped ? 'odown' : 'ok'},address=${formatEndpoint(endpointOf(primary))}`
    return line(`master${i}`, inline(`name=${name},${state},slaves=${replicas.length},sentinels=${sentinels.size}`))
  })
  return lines({ sentinel_masters: groups.length, sentinel_tilt: 0 }) + described.join('')
}
