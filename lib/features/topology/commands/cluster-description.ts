// The cluster as CLUSTER SLOTS, SHARDS, NODES and INFO describe it.
import { lines } from '../../../protocol/info-text'
import { map, record, type Reply } from '../../../protocol/reply'
import { SLOT_COUNT } from '../../../structures/slots'
import type { ClusterNode } from '../cluster-node'
import type { ClusterShard, ClusterState, SlotRange } from '../cluster-state'
import { replicationOf } from '../replication'

const BUS_PORT_OFFSET = 10000

const rangesOf = (cluster: ClusterState, shard: ClusterShard): SlotRange[] =>
  cluster.ranges().filter((range) => range.shard === shard)

export function describeSlots({ cluster, engine: { traits } }: ClusterNode): Reply {
  const furtherAddresses = traits.briefClusterReplies ? [] : [map([])]
  return cluster.ranges().map(({ first, last, shard }) => {
    const nodes = [shard.primary, ...shard.replicas.filter(({ engine }) => !engine.isStopped)]
    return [first, last, ...nodes.map(({ endpoint, id }) => [endpoint.host, endpoint.port, id, ...furtherAddresses])]
  })
}

function describeShardMember({ id, endpoint, engine, isPrimary }: ClusterNode): Reply {
  const { upstream, offset } = replicationOf(engine)
  return record({
    id,
    port: endpoint.port,
    ip: endpoint.host,
    endpoint: endpoint.host,
    role: isPrimary ? 'master' : 'replica',
    'replication-offset': upstream?.acknowledged ?? offset,
    health: engine.isStopped ? 'fail' : 'online',
  })
}

export function describeShards({ cluster, engine: { traits } }: ClusterNode): Reply {
  return cluster.shards.map((shard) =>
    record({
      slots: rangesOf(cluster, shard).flatMap(({ first, last }) => [first, last]),
      nodes: [shard.primary, ...shard.replicas].map(describeShardMember),
      ...(traits.shardsHaveIds && { id: shard.id }),
    }),
  )
}

/** Only a node's own line shows the slots that are leaving or reaching it. */
function migrationsOf({ cluster, shard }: ClusterNode): string[] {
  return [...cluster.migrations].flatMap(([slot, target]) => {
    const owner = cluster.ownerOf(slot)
    if (owner === shard) return [`[${slot}->-${target.primary.id}]`]
    return target === shard ? [`[${slot}-<-${owner.primary.id}]`] : []
  })
}

/** A line of CLUSTER NODES, as `viewer` gives it. */
export function describeNode(node: ClusterNode, viewer: ClusterNode): string {
  const { cluster, shard, endpoint, isPrimary, engine } = node
  const flags = [node === viewer && 'myself', isPrimary ? 'master' : 'slave', engine.isStopped && 'fail']
  const slots = rangesOf(cluster, shard).map(({ first, last }) => (first === last ? `${first}` : `${first}-${last}`))
  return [
    node.id,
    `${endpoint.host}:${endpoint.port}@${endpoint.port + BUS_PORT_OFFSET}`,
    flags.filter(Boolean).join(),
    isPrimary ? '-' : shard.primary.id,
    0,
    node === viewer ? 0 : viewer.engine.now,
    shard.epoch,
    engine.isStopped ? 'disconnected' : 'connected',
    ...(isPrimary ? [...slots, ...(node === viewer ? migrationsOf(node) : [])] : []),
  ].join(' ')
}

export function describeState({ cluster, shard, isClusterDown, engine }: ClusterNode): string {
  const { failedSlots } = cluster
  return lines({
    cluster_state: isClusterDown ? 'fail' : 'ok',
    cluster_slots_assigned: SLOT_COUNT,
    cluster_slots_ok: SLOT_COUNT - failedSlots,
    cluster_slots_pfail: 0,
    cluster_slots_fail: failedSlots,
    cluster_known_nodes: cluster.nodes.length,
    cluster_size: new Set(cluster.ranges().map((range) => range.shard)).size,
    cluster_current_epoch: cluster.epoch,
    cluster_my_epoch: shard.epoch,
    cluster_stats_messages_sent: 0,
    cluster_stats_messages_received: 0,
    ...(!engine.traits.briefClusterReplies && { total_cluster_links_buffer_limit_exceeded: 0 }),
  })
}
