import { error, subcommandSyntaxError } from '../../../engine/errors'
import type { Call, Handler, Handlers } from '../../../engine/handlers'
import { beforeNul } from '../../../protocol/bytes'
import { OK, type Reply, verbatim } from '../../../protocol/reply'
import { SLOT_COUNT, slotOf } from '../../../structures/slots'
import type { ClusterNode } from '../cluster-node'
import type { Needs } from '../needs'
import { topology } from '..'
import { describeNode, describeShards, describeSlots, describeState } from './cluster-description'

type NodeHandler = (node: ClusterNode, call: Call<Needs>) => Reply

const isSlot = (slot: number): boolean => slot >= 0 && slot < SLOT_COUNT

const replicas: NodeHandler = (viewer, call) => {
  const id = call.next()
  const node = viewer.cluster.nodes.find((each) => each.id === id)
  if (!node) throw error(`Unknown node ${beforeNul(id)}`)
  if (!node.isPrimary) throw error('The specified node is not a master')
  return node.shard.replicas.map((replica) => describeNode(replica, viewer))
}

const nodeHandlers: Record<string, NodeHandler> = {
  asking(_, { client }) {
    client.isAsking = true
    return OK
  },
  'cluster|myid': ({ id }) => id,
  'cluster|myshardid': ({ shard }) => shard.id,
  'cluster|info': (node) => verbatim(describeState(node)),
  'cluster|slots': describeSlots,
  'cluster|shards': describeShards,
  'cluster|nodes': (viewer) => verbatim(viewer.cluster.nodes.map((node) => describeNode(node, viewer) + '\n').join('')),
  'cluster|replicas': replicas,
  'cluster|slaves': replicas,
  'cluster|keyslot': (_, call) => slotOf(call.next()),

  'cluster|countkeysinslot'(node, call) {
    const slot = call.integer()
    if (!isSlot(slot)) throw error('Invalid slot')
    return node.keysInSlot(slot).length
  },

  'cluster|getkeysinslot'(node, call) {
    const [slot, count] = [call.integer(), call.integer()]
    if (!isSlot(slot) || count < 0) throw error('Invalid slot or number of keys')
    return node.keysInSlot(slot).slice(0, count)
  },

  'cluster|failover'(node, call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const isForced = call.hasMore && call.choice(['force', 'takeover'])
    if (node.isPrimary) throw error('You should send CLUSTER FAILOVER to a replica')
    if (!isForced && node.shard.primary.engine.isStopped) {
      throw error('Master is down or failed, please use CLUSTER FAILOVER FORCE')
    }
    node.cluster.failover(node)
    return OK
  },
}

const noCluster = (): Error => error('This instance has cluster support disabled')

const onNode =
  (handler: NodeHandler): Handler<Needs> =>
  (call) => {
    const { node } = call.engine.features.use(topology)
    if (!node) throw noCluster()
    return handler(node, call)
  }

function setReadsFromReplica(call: Call<Needs>, value: boolean, needsNoCluster = false): Reply {
  if (!needsNoCluster && !call.engine.features.use(topology).node) throw noCluster()
  call.client.readsFromReplica = value
  return OK
}

export const clusterHandlers: Handlers<Needs> = {
  ...Object.fromEntries(Object.entries(nodeHandlers).map(([name, handler]) => [name, onNode(handler)])),
  readonly: (call) => setReadsFromReplica(call, true, call.engine.traits.redirectsWithoutCluster),
  readwrite: (call) => setReadsFromReplica(call, false, call.engine.traits.readwriteNeedsNoCluster),
}
