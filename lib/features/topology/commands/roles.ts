import { deadlineFromMilliseconds } from '../../../commands/shared/timeout'
import type { Outcome } from '../../../engine/clients/call'
import { Wait } from '../../../engine/clients/wait'
import { toIntegerIn } from '../../../engine/commands/arguments'
import { error, syntaxError, unsupported } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { toText } from '../../../protocol/bytes'
import { type Endpoint, formatEndpoint } from '../../../protocol/endpoint'
import { OK, type Reply, status } from '../../../protocol/reply'
import { persistenceOf } from '../../persistence/persistence'
import { replicationOf } from '../replication'
import { groupsOf } from '../sentinel'
import { Upstream } from '../upstream'

type Needs = 'cluster' | 'features' | 'host'

function replicaOf(call: Call<Needs>): Reply {
  const { engine, client } = call
  const replication = replicationOf(engine)
  const [host, port] = call.rest()
  if (engine.cluster) throw error('REPLICAOF not allowed in cluster mode.')
  // The data that it takes over has been recorded by itself.
  call.effects = []
  if (host.toLowerCase() === 'no' && port.toLowerCase() === 'one') {
    replication.follow(undefined)
    return OK
  }
  const endpoint = { host: toText(host), port: toIntegerIn(port, 0, 65535, 'Invalid master port') }
  const peer = engine.host.findPeer(endpoint, client.connection?.transport.isInProcess ?? true)
  if (!peer) throw unsupported('replicating from a server outside this process')
  const primary = replicationOf(peer)
  if (primary === replication.upstream?.primary) return status('OK Already connected to specified master')
  if (replication.wouldFollowItself(primary)) throw unsupported('a server that replicates from itself')
  replication.follow(primary)
  return OK
}

/** Swaps roles with an in-memory replica. It has every write already, so there is nothing to wait for. */
function failover(call: Call<Needs>): Reply {
  const replication = replicationOf(call.engine)
  if (call.engine.cluster) throw error('FAILOVER not allowed in cluster mode. Use CLUSTER FAILOVER command instead.')
  if (call.remaining === 1 && call.accept('abort')) throw error('No failover in progress.')
  let to: Endpoint | undefined
  let hasTimeout = false
  let isForced = false
  while (call.hasMore) {
    const option = call.choice(['to', 'timeout', 'force'])
    if (option === 'to' && !to) to = { host: toText(call.next()), port: call.integer() }
    else if (option === 'force' && !isForced) isForced = true
    else if (option !== 'timeout' || hasTimeout) throw syntaxError()
    else if (call.integer() > 0) hasTimeout = true
    else throw error('FAILOVER timeout must be greater than 0')
  }
  if (replication.isReplica) throw error('FAILOVER is not valid when server is a replica.')
  if (!replication.hasReplicas) throw error('FAILOVER requires connected replicas.')
  if (isForced && !(hasTimeout && to))
    throw error('FAILOVER with force option requires both a timeout and target HOST and IP.')
  const link = [...replication.replicas].find(({ endpoint }) => !to || formatEndpoint(endpoint) === formatEndpoint(to))
  if (!link) throw error('FAILOVER target HOST and PORT is not a replica.')
  if (!(link instanceof Upstream) || replication.isManaged || link.acknowledged < replication.offset) {
    throw unsupported('FAILOVER under sentinels, or to a replica that is behind or in another process')
  }
  call.effects = []
  link.own.follow(undefined)
  replication.follow(link.own)
  return OK
}

/** Answers with `reply` once `isOver`, or at the deadline. */
function waitUntil(call: Call<Needs>, deadline: number, isOver: () => boolean, reply: () => Reply): Outcome {
  if (isOver() || !call.client.mayBlock) return reply()
  replicationOf(call.engine).requestAcknowledgements()
  return new Wait({ keys: [], type: 'string', deadline, timeoutReply: reply, isOver })
}

export const roleHandlers: Handlers<Needs> = {
  replicaof: replicaOf,
  slaveof: replicaOf,
  failover,

  role({ engine }) {
    const groups = groupsOf(engine)
    if (groups) return ['sentinel', [...groups.keys()]]
    const { upstream, offset, replicas } = replicationOf(engine)
    if (upstream) {
      const { host, port } = upstream.primary.endpoint
      return ['slave', host, port, upstream.isUp ? 'connected' : 'connect', upstream.isUp ? upstream.acknowledged : -1]
    }
    return [
      'master',
      offset,
      [...replicas].map(({ endpoint, acknowledged }) => [endpoint.host, `${endpoint.port}`, `${acknowledged}`]),
    ]
  },

  wait(call) {
    const replication = replicationOf(call.engine)
    if (replication.isReplica) {
      const since = call.engine.traits.isValkey ? '' : 'since Redis 4.0 '
      throw error(
        `WAIT cannot be used with replica instances. Please also note that ${since}if a replica is configured to be writable (which is not the default) writes to replicas are just local and are not propagated.`,
      )
    }
    const wanted = call.integer()
    const { replicationOffset } = call.client.onBehalfOf ?? call.client
    const count = (): number => replication.countAcknowledging(replicationOffset)
    return waitUntil(call, deadlineFromMilliseconds(call, call.next()), () => count() >= wanted, count)
  },

  waitaof(call) {
    const { engine } = call
    const replication = replicationOf(engine)
    const wantsLocal = call.integerIn(0, 1)
    const wanted = call.count()
    const deadline = deadlineFromMilliseconds(call, call.next())
    if (replication.isReplica) {
      throw error(
        'WAITAOF cannot be used with replica instances. Please also note that writes to replicas are just local and are not propagated.',
      )
    }
    const { appendonly } = engine.config.values
    if (wantsLocal && !appendonly)
      throw error('WAITAOF cannot be used when numlocal is set but appendonly is disabled.')
    const { replicationOffset } = call.client.onBehalfOf ?? call.client
    const count = (): number => replication.countLogging(replicationOffset)
    const local = Number(appendonly && (persistenceOf(engine).log?.sync() ?? true))
    return waitUntil(
      call,
      deadline,
      () => local >= wantsLocal && count() >= wanted,
      () => [local, count()],
    )
  },
}
