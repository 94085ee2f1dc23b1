import { lookup, resolveSrv } from 'node:dns'
import type { EventEmitter } from 'node:events'
import { toEndpoint } from '../../controls/address'
import type { Address } from '../../controls/book'
import type { ServerCluster } from '../../controls/server-cluster'
import type { Endpoint } from '../../protocol/endpoint'
import { onMicrotask, runUncaught } from '../../runtime/real-time'
import { usesParentServers } from '../children/link'
import { isPort, isReal } from '../network/addresses'
import { ADAPTED, adoptClients, keepAutoPipeliningFromFakes, setStatus } from './adapt'
import { connectedMember } from './added-members'
import { sendCommandNotingSites } from './call-sites'
import { clusterToDial } from './clusters'
import { isNodeConnector, nodeConnector, parentNodeConnector } from './connector'
import { method, requireMethods } from './internals'
import type { RedisOptions } from './options'
import { isRealNode, REAL_NODE } from './real-servers'

/** The members of ioredis's Cluster, most of them private, that we replace or use. */
interface Internals extends EventEmitter {
  readonly manuallyClosing: boolean
  disconnect(): void
  flushQueue(error: unknown): void
  startupNodes: unknown
  options: RedisOptions & { dnsLookup?: unknown; resolveSrv?: unknown }
  connectionPool: { redisOptions: RedisOptions | undefined }
  subscriber: Subscriber
  _readyDelayedCallbacks: ((error?: Error) => void)[]
  natMapper: (this: Internals, address: Address) => Address
  resolveStartupNodeHostnames: (this: Internals) => Promise<Address[]>
  dnsLookup: (this: Internals, hostname: string) => Promise<string>
  resolveSrv: (this: Internals, hostname: string) => Promise<Address>
}

interface Subscriber {
  connectionPool: Internals['connectionPool']
  selectSubscriber: (this: Subscriber) => void
}

/** Node's resolvers as ioredis took them for its defaults, before a test could spy on them. */
const SYSTEM_RESOLVERS: unknown[] = [lookup, resolveSrv]

/** Of the clients that have resolved their startup nodes. */
const clusters = new WeakMap<Internals, ServerCluster>()

const onNetwork = new WeakSet<Internals>()

function wellFormed(nodes: unknown): Endpoint[] {
  if (!Array.isArray(nodes)) return []
  const isWellFormed = (node: Address): boolean => !Number.isNaN(node?.port) && isPort(toEndpoint(node).port)
  return (nodes as Address[]).filter(isWellFormed).map((node) => toEndpoint(node))
}

/** Whether `passthrough` listed a startup node, or what one resolved to, when the client first connected. */
function isForRealCluster(client: Internals, resolved: readonly Endpoint[] = []): boolean {
  if (!clusters.has(client) && [...wellFormed(client.startupNodes), ...resolved].some(isReal)) onNetwork.add(client)
  return onNetwork.has(client)
}

/** Finds the client's in-memory cluster, and returns the options that lead to its nodes. */
function joinMemory(client: Internals, resolved: readonly Endpoint[]): RedisOptions {
  const cluster = clusterToDial(wellFormed(client.startupNodes), resolved)
  if (cluster) clusters.set(client, cluster)
  for (const [endpoint, server] of cluster?.endpoints ?? []) cluster!.addAddress(client.natMapper(endpoint), server)
  return { Connector: nodeConnector(cluster) }
}

/** For a parent that will never answer. Left to itself, the client would try its nodes for ever. */
function giveUp(client: Internals, error: unknown): void {
  if (client.manuallyClosing) return
  client.flushQueue(error)
  client.disconnect()
  if (client.listenerCount('error') > 0) client.emit('error', error)
  else console.error(error)
}

/** As `joinMemory`, in a child process or thread. */
async function joinParent(client: Internals, resolved: readonly Endpoint[]): Promise<RedisOptions> {
  const { clusterInParent } = require('./through-parent') as typeof import('./through-parent')
  try {
    const id = await clusterInParent(wellFormed(client.startupNodes), resolved, (node) => client.natMapper(node))
    return { Connector: parentNodeConnector({ id, giveUp: (error) => giveUp(client, error) }) }
  } catch (error) {
    giveUp(client, error)
    throw error
  }
}

/**
 * Asks the application's own resolver, if it gave one. Where the system's would be asked, or was asked by
 * the application's and found nothing, the name stands for itself, so that production's names work anywhere.
 */
async function resolveName<T>(resolver: unknown, ask: () => Promise<T>, itself: () => T): Promise<T> {
  if (SYSTEM_RESOLVERS.includes(resolver) || resolver === lookup || resolver === resolveSrv) return itself()
  try {
    return await ask()
  } catch (thrown) {
    if (/^(getaddrinfo|query)/.test((thrown as NodeJS.ErrnoException | undefined)?.syscall ?? '')) return itself()
    throw thrown
  }
}

/** Returns nothing unless it is given an in-memory Cluster, of any copy of ioredis. */
export function clusterOfClient(given: object): ServerCluster | undefined {
  if (!(ADAPTED in given && 'startupNodes' in given)) return undefined
  const client = given as unknown as Internals
  return isForRealCluster(client)
    ? undefined
    : (clusters.get(client) ?? clusterToDial(wellFormed(client.startupNodes), []))
}

/** ioredis gives the client that it subscribes with only a few options, and none of ours. */
function adaptSubscriberPrototype(prototype: Subscriber): void {
  if (Object.hasOwn(prototype, ADAPTED)) return
  requireMethods(prototype, 'ClusterSubscriber', ['selectSubscriber'])
  const { selectSubscriber } = prototype
  Object.defineProperties(prototype, {
    [ADAPTED]: { value: true },
    selectSubscriber: method(function (this: Subscriber): void {
      const options = this.connectionPool.redisOptions ?? {}
      const { Connector } = options
      const added = isNodeConnector(Connector) ? { Connector } : isRealNode(options) ? REAL_NODE : undefined
      adoptClients(added, () => selectSubscriber.call(this))
    }),
  })
}

/** As `adaptPrototype`, for any copy of ioredis's `Cluster`. Its `Redis` must be adapted too, at least for cluster nodes. */
export function adaptClusterPrototype(prototype: object): void {
  if (Object.hasOwn(prototype, ADAPTED)) return
  requireMethods(prototype, 'Cluster', [
    'resolveStartupNodeHostnames',
    'dnsLookup',
    'resolveSrv',
    'natMapper',
    'setStatus',
  ])
  const { resolveStartupNodeHostnames, dnsLookup: ownLookup, resolveSrv: ownSrv } = prototype as Internals
  Object.defineProperties(prototype, {
    [ADAPTED]: { value: true },
    ...connectedMember,
    setStatus: method(setStatus),
    sendCommand: method(sendCommandNotingSites(prototype)),

    // The first step of every connect, before any node has a client.
    resolveStartupNodeHostnames: method(async function (this: Internals): Promise<Address[]> {
      if (this.options.enableAutoPipelining && !isForRealCluster(this)) keepAutoPipeliningFromFakes(this.options)
      const nodes = await resolveStartupNodeHostnames.call(this)
      const resolved = wellFormed(nodes)
      let options: object
      if (isForRealCluster(this, resolved)) options = REAL_NODE
      else options = usesParentServers() ? await joinParent(this, resolved) : joinMemory(this, resolved)
      this.connectionPool.redisOptions = { ...this.connectionPool.redisOptions, ...options }
      adaptSubscriberPrototype(Object.getPrototypeOf(this.subscriber) as Subscriber)
      return nodes
    }),
    dnsLookup: method(function (this: Internals, hostname: string): Promise<string> {
      if (isForRealCluster(this)) return ownLookup.call(this, hostname)
      return resolveName(
        this.options.dnsLookup,
        () => ownLookup.call(this, hostname),
        () => hostname,
      )
    }),
    resolveSrv: method(function (this: Internals, hostname: string): Promise<Address> {
      if (isForRealCluster(this)) return ownSrv.call(this, hostname)
      const named = (): Address => wellFormed(this.startupNodes).find(({ host }) => host === hostname)!
      return resolveName(this.options.resolveSrv, () => ownSrv.call(this, hostname), named)
    }),
    // ioredis calls these on process.nextTick.
    invokeReadyDelayedCallbacks: method(function (this: Internals, error?: Error): void {
      for (const callback of this._readyDelayedCallbacks.splice(0))
        onMicrotask(() => runUncaught(() => callback(error)))
    }),
  })
}
