import { codecsOf } from '../features/persistence/codecs'
import type { ClusterNode } from '../features/topology/cluster-node'
import { ClusterState } from '../features/topology/cluster-state'
import { type Endpoint, LAST_PORT } from '../protocol/endpoint'
import { SLOT_COUNT, slotOf } from '../structures/slots'
import { type Address, book, claim, keyOf } from './book'
import { checkInteger, checkOptions, wrongArgument } from './checks'
import type { Data } from './data'
import { commandsToLoad } from './load'
import { registry } from './registry'
import { type Server, SERVER_OPTIONS, type ServerOptions } from './server'
import { MAX_REPLICAS, ServerGroup } from './server-group'
import { isScalar, nameFromBytes, type Scalar, scalarToBytes } from './text'

/** @internal */
export const MAX_PRIMARIES = 100

/** The options of `getCluster`. */
export interface ClusterShape extends ServerOptions {
  /** How many primaries share the slots. The default is 3. */
  readonly primaries?: number
  /** How many replicas each primary has. The default is 1. */
  readonly replicas?: number
}

/** A slot on its way to another primary. Until it finishes, a key that has gone, or is new, gets ASK. */
export interface SlotMove {
  /** The number of the slot. */
  readonly slot: number
  /** Moves these keys of the slot, or all that are left. */
  moveKeys(...keys: Scalar[]): void
  /** Moves the remaining keys and hands the slot over. From then on the old owner answers MOVED. */
  finish(): void
}

/** The addresses given, and then free ports after the first. */
function endpointsFor(given: readonly Endpoint[], count: number): Endpoint[] {
  const endpoints = new Map(given.map((endpoint) => [keyOf(endpoint), endpoint]))
  for (let { port } = given[0]; endpoints.size < count; port = (port % LAST_PORT) + 1) {
    const endpoint = { host: given[0].host, port }
    if (!book.servers.has(keyOf(endpoint)) && !book.clusters.has(keyOf(endpoint)))
      endpoints.set(keyOf(endpoint), endpoint)
  }
  return [...endpoints.values()]
}

/** An in-memory Redis Cluster. A key or one of its servers names a shard. */
export class ServerCluster extends ServerGroup {
  readonly #state: ClusterState
  readonly #addresses = new Map<string, Server>()

  /** @internal */
  constructor(given: readonly Endpoint[], shape: ClusterShape = {}) {
    super()
    checkOptions("a cluster's options", shape, ['primaries', 'replicas', ...SERVER_OPTIONS])
    const { primaries = 3, replicas = 1, ...options } = shape
    const count =
      checkInteger("'primaries'", primaries, 1, MAX_PRIMARIES) *
      (1 + checkInteger("'replicas'", replicas, 0, MAX_REPLICAS))
    const config = { ...options.config, 'cluster-enabled': true, databases: 1 }
    const endpoints = endpointsFor(given, count)
    for (const endpoint of endpoints.slice(0, count)) this.addServer(endpoint, { ...options, config })
    endpoints.forEach((endpoint, i) => this.addAddress(endpoint, this.servers[i % count]))

    const engines = this.servers.map(({ engine }) => engine)
    this.#state = new ClusterState(
      engines.slice(0, primaries).map((_, shard) => engines.filter((_, i) => i % primaries === shard)),
    )
    registry.groups.add(this)
  }

  /** The servers that are primaries now. */
  get primaries(): Server[] {
    return Array.from(this.#state.shards, ({ primary }) => this.serverOf(primary))
  }

  /** The servers that are replicas now. */
  get replicas(): Server[] {
    return [...this.#state.shards].flatMap(({ replicas }) => replicas.map((node) => this.serverOf(node)))
  }

  /** The hash slot of a key. */
  slotOf(key: Scalar): number {
    return slotOf(scalarToBytes('the key', key))
  }

  /** The primary that serves a key. */
  serverFor(key: Scalar): Server {
    return this.serverOf(this.#nodeOf(key))
  }

  /** As `server.load`, with each key on its own primary. */
  load(data: Data): void {
    commandsToLoad(data, '', this.servers[0].engine.features.valueTypes)
    for (const [key, value] of Object.entries(data)) this.serverFor(key).load(new Map([[key, value]]))
  }

  /** As `server.dump`, over all primaries. */
  dump(options: { ttl?: boolean } = {}): Data {
    return Object.fromEntries(this.primaries.flatMap((server) => Object.entries(server.dump(options))))
  }

  /** Promotes a replica of the shard, or the replica that is given, and returns it. The old primary follows it. */
  failover(shard: Scalar | Server): Server {
    const node = this.#nodeOf(shard)
    const successor = node.isPrimary ? node.shard.successor : node
    if (!successor || successor.engine.isStopped)
      throw new Error('ioredis-double: that shard has no running replica to promote')
    this.#state.failover(successor)
    return this.serverOf(successor)
  }

  /** Stops a server, or a key's primary, and returns it. Nothing is elected: without a `failover` the cluster is down. */
  stop(node: Scalar | Server): Server {
    const server = this.serverOf(this.#nodeOf(node))
    server.stop()
    return server
  }

  /** Begins to move a slot, given by number or by a key, to the shard of `to`, or else to the next shard. */
  moveSlot(keyOrSlot: Scalar, to?: Server): SlotMove {
    const state = this.#state
    const slot =
      typeof keyOrSlot === 'number' ? checkInteger('a slot', keyOrSlot, 0, SLOT_COUNT - 1) : this.slotOf(keyOrSlot)
    const source = state.ownerOf(slot)
    const target = to ? this.#nodeOf(to).shard : state.shards[(state.shards.indexOf(source) + 1) % state.shards.length]
    if (target === source || state.migrations.has(slot)) {
      throw new Error(`ioredis-double: slot ${slot} is already on that shard, or on its way to one`)
    }
    state.migrations.set(slot, target)

    const moveKeys = (...given: Scalar[]): void => {
      if (state.migrations.get(slot) !== target) throw new Error(`ioredis-double: the move of slot ${slot} is over`)
      const keys = given.length > 0 ? given.map((key) => scalarToBytes('a key', key)) : source.primary.keysInSlot(slot)
      const stray = keys.find((key) => slotOf(key) !== slot)
      if (stray !== undefined) throw wrongArgument('a key to move', `in slot ${slot}`, nameFromBytes(stray))
      for (const key of keys) transfer(key, source.primary, target.primary)
    }
    return {
      slot,
      moveKeys,
      finish() {
        moveKeys()
        state.assign(slot, target)
      },
    }
  }

  /** @internal */
  protected override saveLayout(): () => void {
    return this.#state.save()
  }

  /** @internal */
  override resetGroup(): void {
    super.resetGroup()
    this.#state.reset()
  }

  /** @internal */
  addAddress(address: Address, server: Server): void {
    if (this.#addresses.has(keyOf(address))) return
    this.#addresses.set(keyOf(address), server)
    if (!book.clusters.has(keyOf(address))) book.clusters.set(keyOf(address), this)
    claim(address, server)
  }

  /** @internal */
  serverAt(address: Address): Server | undefined {
    const node = this.#state.nodes.find(({ endpoint }) => keyOf(endpoint) === keyOf(address))
    return node ? this.serverOf(node) : this.#addresses.get(keyOf(address))
  }

  /** Where each server says that it is. @internal */
  get endpoints(): [Endpoint, Server][] {
    return Array.from(this.#state.nodes, (node) => [node.endpoint, this.serverOf(node)])
  }

  #nodeOf(given: Scalar | Server): ClusterNode {
    if (isScalar(given)) return this.#state.ownerOf(this.slotOf(given)).primary
    const node = this.#state.nodes.find(({ engine }) => engine === given?.engine)
    if (!node) throw wrongArgument('the shard', "a key, or one of this cluster's servers", given)
    return node
  }
}

function transfer(key: string, { engine: from }: ClusterNode, { engine: to }: ClusterNode): void {
  from.atomically(() => {
    const entry = from.databases[0].peek(key)
    if (!entry) return
    const restore = [
      'RESTORE',
      key,
      String(entry.expiresAt ?? 0),
      codecsOf(from).dump(entry.value),
      'ABSTTL',
      'REPLACE',
    ]
    to.atomically(() => to.applyQuietly(0, restore))
    from.applyQuietly(0, ['DEL', key])
  })
}
