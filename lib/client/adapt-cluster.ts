import type { Address } from '../controls/book'
import type { ServerCluster } from '../controls/server-cluster'
import { onMicrotask } from '../engine/real-time'
import { adoptClients, exemptFromAutoPipelining, method, setStatus } from './adapt'
import { connectedMember } from './added-members'
import { clusterAt, toEndpoint } from './address-book'
import type { RedisOptions } from './options'

/** The members of ioredis's Cluster, most of them private, that we replace or use. */
interface Internals {
  startupNodes: unknown
  options: RedisOptions
  connectionPool: { redisOptions: RedisOptions | undefined }
  subscriber: Subscriber
  _readyDelayedCallbacks: ((error?: Error) => void)[]
  natMapper(address: Address): Address
  resolveStartupNodeHostnames: (this: Internals) => Promise<unknown>
}

interface Subscriber {
  connectionPool: Internals['connectionPool']
  selectSubscriber: (this: Subscriber) => void
}

const ADAPTED = Symbol.for('ioredis-double.adapted')

function clusterOf({ startupNodes }: Internals): ServerCluster | undefined {
  if (!Array.isArray(startupNodes) || startupNodes.length === 0) return undefined
  return clusterAt(startupNodes.map((node: Address) => toEndpoint(node)))
}

/** Returns nothing unless it is given an in-memory Cluster, of any copy of ioredis. */
export function clusterOfClient(given: object): ServerCluster | undefined {
  return ADAPTED in given && 'startupNodes' in given ? clusterOf(given as unknown as Internals) : undefined
}

/** ioredis gives the client that it subscribes with only a few options, and none of ours. */
function adaptSubscriberPrototype(prototype: Subscriber): void {
  if (Object.hasOwn(prototype, ADAPTED)) return
  const { selectSubscriber } = prototype
  Object.defineProperties(prototype, {
    [ADAPTED]: { value: true },
    selectSubscriber: method(function (this: Subscriber): void {
      adoptClients(this.connectionPool.redisOptions?.cluster, () => selectSubscriber.call(this))
    }),
  })
}

/** As `adaptPrototype`, for any copy of ioredis's `Cluster`. Its `Redis` must be adapted too, at least for cluster nodes. */
export function adaptClusterPrototype(prototype: object): void {
  if (Object.hasOwn(prototype, ADAPTED)) return
  const { resolveStartupNodeHostnames } = prototype as Internals

  Object.defineProperties(prototype, {
    [ADAPTED]: { value: true },
    ...connectedMember,
    setStatus: method(setStatus),

    // The first step of every connect, before any node has a client.
    resolveStartupNodeHostnames: method(function (this: Internals): Promise<unknown> {
      const cluster = clusterOf(this)
      for (const [endpoint, server] of cluster?.endpoints ?? []) cluster!.addAddress(this.natMapper(endpoint), server)
      this.connectionPool.redisOptions = { ...this.connectionPool.redisOptions, cluster }
      adaptSubscriberPrototype(Object.getPrototypeOf(this.subscriber) as Subscriber)
      if (this.options.enableAutoPipelining) exemptFromAutoPipelining(this.options)
      return resolveStartupNodeHostnames.call(this)
    }),

    // A name stands for itself.
    dnsLookup: method((hostname: string) => Promise.resolve(hostname)),
    resolveSrv: method(function (this: Internals, hostname: string): Promise<Address> {
      const named = (this.startupNodes as Address[]).map((node) => toEndpoint(node))
      return Promise.resolve(named.find(({ host }) => host === hostname)!)
    }),

    // ioredis calls these on process.nextTick.
    invokeReadyDelayedCallbacks: method(function (this: Internals, error?: Error): void {
      for (const callback of this._readyDelayedCallbacks.splice(0)) onMicrotask(() => callback(error))
    }),
  })
}
