import type { SubscriptionKind } from '../engine/clients/subscriptions'
import { Target } from '../engine/effects'
import { error, subcommandSyntaxError } from '../engine/errors'
import type { Call, Handlers } from '../engine/handlers'
import { push, type Reply, sequence } from '../protocol/reply'
import { matchesGlob } from '../structures/glob'

type Needs = 'cluster' | 'effects' | 'pubsub' | 'replication'

function confirmation({ client, command }: Call<Needs>, kind: SubscriptionKind, name: string | null): Reply {
  return push([command.name, name, client.subscriptions?.countFor(kind) ?? 0])
}

function subscribe(call: Call<Needs>, kind: SubscriptionKind): Reply {
  const { client, engine, command } = call
  if (!client.connection || (client.isInExec && kind === 'shard')) {
    throw error(`${command.name.toUpperCase()} isn't allowed for a DENY BLOCKING client`)
  }
  return sequence(
    call.rest().map((name) => {
      engine.pubsub.subscribe(client, kind, name)
      return confirmation(call, kind, name)
    }),
  )
}

function unsubscribe(call: Call<Needs>, kind: SubscriptionKind): Reply {
  const { client, engine } = call
  const names = call.hasMore ? call.rest() : [...(client.subscriptions?.[kind] ?? [])]
  if (names.length === 0) return confirmation(call, kind, null)
  return sequence(
    names.map((name) => {
      engine.pubsub.unsubscribe(client, kind, name)
      return confirmation(call, kind, name)
    }),
  )
}

/** The message goes to the rest of a cluster, or to replicas. Only this server's subscribers are counted. */
function publish(call: Call<Needs>, isSharded: boolean): number {
  const { pubsub, cluster, effects } = call.engine
  const [channel, message] = call.rest()
  const deliveries = isSharded ? pubsub.publishToShard(channel, message) : pubsub.publish(channel, message)
  if (cluster) cluster.broadcast(channel, message, isSharded)
  else if (call.engine.replication?.hasReplicas)
    effects.record(call.db.index, call.argv, effects.targets & Target.replicas)
  return deliveries
}

function activeChannels(call: Call<Needs>, kind: SubscriptionKind): Reply {
  if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
  const channels = [...call.engine.pubsub.subscribers[kind].keys()]
  if (!call.hasMore) return channels
  const pattern = call.next()
  return channels.filter((channel) => matchesGlob(pattern, channel))
}

function subscriberCounts(call: Call<Needs>, kind: SubscriptionKind): Reply {
  return call.rest().flatMap((channel) => [channel, call.engine.pubsub.subscribers[kind].get(channel)?.size ?? 0])
}

export const pubsubHandlers: Handlers<Needs> = {
  subscribe: (call) => subscribe(call, 'channel'),
  psubscribe: (call) => subscribe(call, 'pattern'),
  ssubscribe: (call) => subscribe(call, 'shard'),
  unsubscribe: (call) => unsubscribe(call, 'channel'),
  punsubscribe: (call) => unsubscribe(call, 'pattern'),
  sunsubscribe: (call) => unsubscribe(call, 'shard'),
  publish: (call) => publish(call, false),
  spublish: (call) => publish(call, true),
  'pubsub|channels': (call) => activeChannels(call, 'channel'),
  'pubsub|shardchannels': (call) => activeChannels(call, 'shard'),
  'pubsub|numsub': (call) => subscriberCounts(call, 'channel'),
  'pubsub|shardnumsub': (call) => subscriberCounts(call, 'shard'),

  'pubsub|numpat'({ engine }) {
    const { pattern } = engine.pubsub.subscribers
    if (!engine.traits.countsPatternSubscriptions) return pattern.size
    return [...pattern.entries()].reduce((count, [, clients]) => count + clients.size, 0)
  },
}
