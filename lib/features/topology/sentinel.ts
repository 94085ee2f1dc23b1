import type { Uses } from '../../engine/handlers'
import type { Endpoint } from '../../protocol/endpoint'
import { topology } from '.'
import type { Needs } from './needs'
import { Shard } from './shard'

export interface WatchedServer {
  readonly engine: Uses<Needs>
}

export const endpointOf = ({ engine }: WatchedServer): Endpoint => engine.host.endpoint

/** A primary with its replicas, under the name by which sentinels know it. */
export class WatchedGroup extends Shard<WatchedServer> {
  readonly sentinels = new Set<Uses<Needs>>()
  epoch = 0

  constructor(
    readonly name: string,
    members: readonly WatchedServer[],
  ) {
    super(members)
  }

  get quorum(): number {
    return Math.floor(this.sentinels.size / 2) + 1
  }

  addSentinel(engine: Uses<Needs>): void {
    this.sentinels.add(engine)
    engine.features.use(topology).watchedGroups!.set(this.name, this)
  }

  /** Promotes `member`, and tells the clients as sentinels do: by `+switch-master`, and by closing their connections. */
  switchTo(member: WatchedServer): void {
    if (member === this.primary) return
    const [from, to] = [endpointOf(this.primary), endpointOf(member)]
    this.epoch++
    for (const { engine } of this.nodes) {
      for (const client of engine.clients.values()) if (!client.isReplicaLink) client.connection!.close()
    }
    this.promote(member)
    const notice = `${this.name} ${from.host} ${from.port} ${to.host} ${to.port}`
    this.announce('+switch-master', notice)
    // node-redis looks for the new primary on these, and not on the switch.
    for (const { host, port } of this.replicas.map(endpointOf)) {
      this.announce('+slave', `slave ${host}:${port} ${host} ${port} @ ${this.name} ${to.host} ${to.port}`)
    }
  }

  private announce(event: string, text: string): void {
    for (const sentinel of this.sentinels) sentinel.atomically(() => sentinel.pubsub.publish(event, text))
  }
}

/** The groups that a sentinel watches, by name. A server that is no sentinel has no such map. */
export function groupsOf(engine: Uses<'features'>): ReadonlyMap<string, WatchedGroup> | undefined {
  return engine.features.use(topology).watchedGroups
}
