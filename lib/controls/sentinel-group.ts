import { becomeSentinel, describeReplica } from '../features/topology/commands/sentinel'
import { groupsOf, WatchedGroup, type WatchedServer } from '../features/topology/sentinel'
import { kindOf } from '../profiles'
import { toText } from '../protocol/bytes'
import { DEFAULT_PORT, type Endpoint, SENTINEL_PORT } from '../protocol/endpoint'
import { inPairs } from '../protocol/reply'
import { book, keyOf } from './book'
import { checkInteger, checkOptions, wrongArgument } from './checks'
import { registry } from './registry'
import { fromReply } from './replies'
import { type Server, SERVER_OPTIONS, type ServerOptions } from './server'
import { MAX_REPLICAS, ServerGroup } from './server-group'

/** The options of `getSentinelGroup`. */
export interface SentinelShape extends ServerOptions {
  /** How many replicas the primary has. The default is 1. */
  readonly replicas?: number
  /** How many to create now. The default is none, for clients need none; each address that one names gets one. */
  readonly sentinels?: number
}

/** A primary with replicas, as sentinels watch it. `servers` has the data servers, and then the sentinels. */
export class SentinelGroup extends ServerGroup {
  readonly #group: WatchedGroup

  /** @internal */
  constructor(
    /** The name by which clients ask the sentinels for it. */
    readonly name: string,
    shape: SentinelShape = {},
  ) {
    super()
    if (typeof name !== 'string' || !/^\S+$/.test(name))
      throw wrongArgument("a sentinel group's name", 'one word', name)
    checkOptions("a sentinel group's options", shape, ['replicas', 'sentinels', ...SERVER_OPTIONS])
    const { replicas = 1, sentinels = 0, ...options } = shape
    checkInteger("'sentinels'", sentinels, 0, 10)
    const members = Array.from({ length: 1 + checkInteger("'replicas'", replicas, 0, MAX_REPLICAS) }, (_, i) =>
      this.addServer({ host: `${name}-${i}`, port: DEFAULT_PORT }, options),
    )
    this.#group = new WatchedGroup(name, members)
    for (let i = 0; i < sentinels; i++) this.addSentinel({ host: `${name}-sentinel-${i}`, port: SENTINEL_PORT })
    registry.groups.add(this)
  }

  /** The server that is the primary now. */
  get primary(): Server {
    return this.serverOf(this.#group.primary)
  }

  /** The servers that are replicas now. */
  get replicas(): Server[] {
    return Array.from(this.#group.replicas, (member) => this.serverOf(member))
  }

  /** Promotes a replica, and returns it. The clients' connections close, and they reconnect to their role. */
  failover(to?: Server): Server {
    if (to !== undefined && !this.replicas.includes(to))
      throw wrongArgument('the argument of failover()', 'a replica of the group', to)
    const successor = to ?? this.#group.successor
    if (!successor || successor.engine.isStopped)
      throw new Error(`ioredis-double: '${this.name}' has no running replica to promote`)
    this.#group.switchTo(successor)
    return this.primary
  }

  /** The fields that SENTINEL REPLICAS gives. @internal */
  describeReplicas(): Record<string, string>[] {
    const { replicas, primary } = this.#group
    const fieldsOf = (replica: WatchedServer): string[] =>
      fromReply(describeReplica(replica, primary), toText) as string[]
    return Array.from(replicas, (replica) => Object.fromEntries(inPairs(fieldsOf(replica))))
  }

  /** Has the sentinel at an address watch this group too. If nothing is there yet, one is made. @internal */
  addSentinel(endpoint: Endpoint): void {
    const present = book.servers.get(keyOf(endpoint))
    if (present && !groupsOf(present.engine)) return
    const { engine } = present ?? this.addServer(endpoint, kindOf(this.servers[0].engine.profile))
    if (!present) becomeSentinel(engine)
    this.#group.addSentinel(engine)
  }

  /** @internal */
  protected override saveLayout(): () => void {
    const { primary } = this.#group
    return () => this.#group.switchTo(primary)
  }

  /** @internal */
  override resetGroup(): void {
    super.resetGroup()
    this.#group.switchTo(this.#group.nodes[0])
  }
}
