// Pools, cluster clients and sentinel clients make plain clients of their own. This tells whose a dial is.
import { showAddress } from '../../controls/address'
import { book, keyOf } from '../../controls/book'
import type { Caller } from '../../runtime/callers'
import { globalState } from '../../runtime/global-state'
import { hookInto } from '../../runtime/seam'
import { usesParentServers } from '../children/link'
import type { Dial } from '../network/dial'
import { onEachEmitter } from './emitters'
import { catchOptionsOf, optionsOfGroup } from './group-options'
import { kindOf, selfOf, unsupported } from './internals'
import type { Route } from './route'
import { type GroupKind, Topology } from './topology'

interface Groups {
  /** Of the clients that have connected, by key, the latest last. */
  readonly topologies: Map<string, Topology>
  /** By the options of a dial. A client dials again with the same object, and with no trace of its maker. */
  readonly owners: WeakMap<object, Topology>
  /** The client whose `connect` is running. It makes its first dial before that returns. */
  connecting: { readonly client: object; readonly topology: Topology | undefined } | undefined
}

const groups = globalState<Groups>('node-redis.groups', () => ({
  topologies: new Map(),
  owners: new WeakMap(),
  connecting: undefined,
}))

const MAKERS: [GroupKind, RegExp][] = [
  ['cluster', /RedisClusterSlots|client\/dist\/lib\/cluster\/cluster-slots\.js/],
  ['sentinel', /RedisSentinelInternal|PubSubProxy|client\/dist\/lib\/sentinel\/(index|pub-sub-proxy)\.js/],
]

/** Returns nothing for a client that was made before we watched, and keeps its options from us. */
export function topologyOf(client: object, kind: GroupKind): Topology | undefined {
  const options = optionsOfGroup(client)
  if (!options) return undefined
  const roots = kind === 'cluster' ? options.rootNodes : options.sentinelRootNodes
  return Array.isArray(roots) ? new Topology(kind, options) : undefined
}

function announce(client: object): Topology | undefined {
  const kind = kindOf(client)
  const topology = kind === 'cluster' || kind === 'sentinel' ? topologyOf(client, kind) : undefined
  if (!topology) return undefined
  groups.topologies.delete(topology.key)
  groups.topologies.set(topology.key, topology)
  return topology
}

function watchConnect(client: object): void {
  let prototype = Object.getPrototypeOf(client) as object
  while ('connect' in Object.getPrototypeOf(prototype)) prototype = Object.getPrototypeOf(prototype) as object
  if (typeof Reflect.get(prototype, 'connect') !== 'function') throw unsupported('its connect is no method')
  hookInto(prototype, 'connect', (connect, self, args) => {
    const outer = groups.connecting
    const topology = announce(self as object)
    groups.connecting = { client: selfOf(self as object), topology }
    try {
      const connecting = connect.apply(self, args)
      if (!usesParentServers() || topology?.kind !== 'sentinel' || topology.isReal) return connecting
      const { untilParentIsLost } = require('./through-parent') as typeof import('./through-parent')
      return untilParentIsLost(self as object, connecting)
    } finally {
      groups.connecting = outer
    }
  })
}

/** For an emitter that is being constructed, and may be of node-redis. */
export function watchGroup(emitter: object): void {
  const kind = kindOf(emitter)
  if (kind === 'sentinel') catchOptionsOf(emitter)
  if (kind && kind !== 'client') watchConnect(emitter)
}

/** From now on, sees each pool, cluster client and sentinel client as it is made. */
export function watchGroups(): void {
  onEachEmitter(watchGroup)
}

/** The pool, cluster client or sentinel client whose `connect` is running. */
export const connectingGroup = (): object | undefined => groups.connecting?.client

/** What lies beyond an `emit` only told the application of an event. */
function makerAmong(callers: readonly Caller[]): GroupKind | undefined {
  for (const { file, typeName, functionName } of callers) {
    if (/^emit/.test(functionName)) break
    const maker = MAKERS.find(([, pattern]) => pattern.test(`${file} ${typeName} ${functionName}`))
    if (maker) return maker[0]
  }
  return undefined
}

function ownerOf({ address, callers }: Dial): Topology | undefined {
  const kind = makerAmong(callers)
  if (!kind) return undefined
  if (groups.connecting?.topology?.kind === kind) return groups.connecting.topology
  const candidates = [...groups.topologies.values()].filter((each) => each.kind === kind).reverse()
  const owner = candidates.find((each) => each.has(address)) ?? candidates.find((each) => each.isReal)
  if (owner || book.servers.has(keyOf(address)) || usesParentServers()) return owner
  throw new Error(
    `ioredis-double cannot tell what this ${kind} client of node-redis expects at ${showAddress(address)}. ` +
      `Turn on intercept: ['node-redis'] before ${kind === 'cluster' ? 'createCluster' : 'createSentinel'} is called, ` +
      'as under the key "ioredis-double" of package.json.',
  )
}

/** Returns nothing if a real cluster or real sentinels have sent the client to this address. */
export function routeOf(dial: Dial): Route | undefined {
  const owner = groups.owners.get(dial.options) ?? ownerOf(dial)
  if (!owner) return { address: dial.address }
  groups.owners.set(dial.options, owner)
  return owner.isReal ? undefined : owner.routeTo(dial.address)
}
