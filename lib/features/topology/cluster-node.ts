import type { Client } from '../../engine/clients/client'
import { type Command, Flag } from '../../engine/commands/command'
import { keysOf } from '../../engine/commands/key-positions'
import type { Uses } from '../../engine/handlers'
import type { ClusterRole } from '../../engine/roles'
import { type Endpoint, formatEndpoint } from '../../protocol/endpoint'
import { CommandError, push } from '../../protocol/reply'
import { slotOf } from '../../structures/slots'
import { topology } from '.'
import type { ClusterShard, ClusterState } from './cluster-state'
import type { Needs } from './needs'

/** Shard channels are routed as keys are. */
const namesChannels = (command: Command): boolean => command.facts.keySpecs[0]?.flags.includes('not_key') ?? false

function routedNames(command: Command, argv: readonly string[]): readonly string[] {
  if (!namesChannels(command)) return keysOf(command, argv)
  return argv.slice(1, command.facts.keyRange[1] < 0 ? undefined : 2)
}

function commonSlot(names: readonly string[]): number | undefined {
  if (names.length === 0) return undefined
  const slot = slotOf(names[0])
  return names.every((name, i) => i === 0 || slotOf(name) === slot) ? slot : NaN
}

const redirect = (code: 'MOVED' | 'ASK', slot: number, { primary }: ClusterShard): CommandError =>
  new CommandError(`${code} ${slot} ${formatEndpoint(primary.endpoint)}`)

const tryAgain = (): CommandError => new CommandError('TRYAGAIN Multiple keys request during rehashing of slot')

/** One server's part in a cluster. */
export class ClusterNode implements ClusterRole {
  constructor(
    readonly engine: Uses<Needs>,
    readonly cluster: ClusterState,
    private readonly shardIndex: number,
  ) {
    engine.cluster = engine.features.use(topology).node = this
    engine.mode = 'cluster'
  }

  get id(): string {
    return this.engine.runId
  }

  get endpoint(): Endpoint {
    return this.engine.host.endpoint
  }

  get shard(): ClusterShard {
    return this.cluster.shards[this.shardIndex]
  }

  get isPrimary(): boolean {
    return this.shard.primary === this
  }

  get isClusterDown(): boolean {
    return this.engine.config.values['cluster-require-full-coverage'] && this.cluster.failedSlots > 0
  }

  /** Scans the whole database: a node keeps no index by slot. */
  keysInSlot(slot: number): string[] {
    return [...this.engine.databases[0].contents.entries.keys()].filter((key) => slotOf(key) === slot)
  }

  slotOfCommand(command: Command, argv: readonly string[]): number | undefined {
    return commonSlot(routedNames(command, argv))
  }

  redirection(client: Client, command: Command, argv: readonly string[]): CommandError | undefined {
    const { engine, cluster } = this
    const transaction = command.has(Flag.commits) ? client.transaction : undefined
    const requests = transaction?.queue ?? [{ command, argv }]
    const slot = commonSlot(requests.flatMap((each) => routedNames(each.command, each.argv)))
    if (slot === undefined) return undefined
    if (Number.isNaN(slot)) return new CommandError("CROSSSLOT Keys in request don't hash to the same slot")

    const owner = cluster.ownerOf(slot)
    const writes = ((transaction?.flags ?? engine.handlers.flagsOf(command, argv)) & Flag.write) !== 0
    const target = this.isPrimary ? cluster.migrations.get(slot) : undefined
    const isImporting = target === this.shard && (client.isAsking || command.has(Flag.asking))
    if (namesChannels(command)) return owner === this.shard || isImporting ? undefined : redirect('MOVED', slot, owner)
    if (this.isClusterDown) {
      if (!engine.config.values['cluster-allow-reads-when-down'])
        return new CommandError('CLUSTERDOWN The cluster is down')
      if (writes) return new CommandError('CLUSTERDOWN The cluster is down and only accepts read commands')
    }

    if (target) {
      const keys = requests.flatMap((each) => (namesChannels(each.command) ? [] : keysOf(each.command, each.argv)))
      const missing = keys.filter((name) => !engine.databases[0].peek(name)).length
      if (owner === this.shard && missing > 0) return missing < keys.length ? tryAgain() : redirect('ASK', slot, target)
      if (isImporting) return missing > 0 && new Set(keys).size > 1 ? tryAgain() : undefined
    }
    const serves = owner === this.shard && (this.isPrimary || (client.readsFromReplica && !writes))
    return serves ? undefined : redirect('MOVED', slot, owner)
  }

  broadcast(channel: string, message: string, isSharded: boolean): void {
    for (const { engine } of isSharded ? this.shard.nodes : this.cluster.nodes) {
      if (engine === this.engine) continue
      engine.atomically(() =>
        isSharded ? engine.pubsub.publishToShard(channel, message) : engine.pubsub.publish(channel, message),
      )
    }
  }

  /** Turns away the clients that wait for keys, or listen to shard channels, in a slot that has gone elsewhere. */
  redirectClients(): void {
    const { engine, cluster } = this
    const hasLeft = (name: string): boolean => cluster.ownerOf(slotOf(name)) !== this.shard
    engine.atomically(() => {
      for (const client of engine.blocking.clients) {
        const key = client.blocked!.options.keys.find(hasLeft)
        if (key !== undefined)
          engine.blocking.answer(client, redirect('MOVED', slotOf(key), cluster.ownerOf(slotOf(key))))
      }
      for (const [channel, clients] of engine.pubsub.subscribers.shard.entries()) {
        for (const client of hasLeft(channel) ? clients : []) {
          engine.pubsub.unsubscribe(client, 'shard', channel)
          client.push(push(['sunsubscribe', channel, client.subscriptions?.countFor('shard') ?? 0]))
        }
      }
    })
  }
}
