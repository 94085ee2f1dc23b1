import type { Socket } from 'node:net'
import { getServer } from '../../controls/address-book'
import { type Address, book } from '../../controls/book'
import type { Server } from '../../controls/server'
import type { ServerCluster } from '../../controls/server-cluster'
import type { Credentials } from '../../engine/clients/connection'
import { toBytes } from '../../protocol/bytes'
import { usesParentServers } from '../children/link'
import { MemorySocket } from '../memory-socket'
import { createsUnknown, serverToDial } from '../network/addresses'
import type { RedisOptions } from './options'
import { type Destination, destinationBehindSentinels, sentinelsOf } from './sentinels'
import { checkAddress, checkTls } from './settings'
import { tenantOf } from './tenant'
import type { ParentCluster } from './through-parent'

export type ConnectorOption = NonNullable<RedisOptions['Connector']>

/** On the connector's class, since that is the one option which ioredis hands on to every client of a cluster. */
const CLUSTER = Symbol.for('ioredis-double.cluster')

/** Likewise, in a child process or thread: its parent's cluster. */
const PARENT_CLUSTER = Symbol.for('ioredis-double.parent-cluster')

/** On each class of ours: the application's own `Connector`, if it replaced one. */
const REPLACED = Symbol.for('ioredis-double.replaced')

/** The cluster to whose nodes a `Connector` option leads. */
function clusterOfConnector(Connector: unknown): ServerCluster | undefined {
  return (Connector as { [CLUSTER]?: ServerCluster } | undefined)?.[CLUSTER]
}

export const isNodeConnector = (Connector: unknown): boolean => typeof Connector === 'function' && CLUSTER in Connector

export const isMemoryConnector = (Connector: unknown): boolean =>
  typeof Connector === 'function' && REPLACED in Connector

/** The `Connector` that the application gave, in options that may be a copy of an in-memory client's. */
export function ownConnector({ Connector }: RedisOptions): ConnectorOption | undefined {
  return isMemoryConnector(Connector) ? (Connector as { [REPLACED]?: ConnectorOption })[REPLACED] : Connector
}

function destinationOf(options: RedisOptions): Destination {
  if (isNodeConnector(options.Connector)) {
    return { server: clusterOfConnector(options.Connector)?.serverAt(options) ?? getServer(options), address: options }
  }
  if (options.server) return { server: options.server, address: options }
  return options.sentinels ? destinationBehindSentinels(options) : { server: getServer(options), address: options }
}

const isForParent = (options: RedisOptions): boolean => usesParentServers() && !options.server

export function serverOf(options: RedisOptions): Server {
  if (!isForParent(options)) return destinationOf(options).server
  throw new Error(
    "ioredis-double: this client's server is in the parent of this process or thread. Use 'server', 'data', " +
      "'expires' and 'notifyKeyspaceEvents' there.",
  )
}

/** The address that refuses the client, if the settings forbid making the server that it names. */
function unknownAddressOf(options: RedisOptions): Address | undefined {
  if (createsUnknown() || options.server || clusterOfConnector(options.Connector)?.serverAt(options)) return undefined
  if (options.sentinels) return book.sentinelGroups.has(options.name!) ? undefined : sentinelsOf(options)[0]
  return serverToDial(options) ? undefined : options
}

function credentialsOf({ username, password }: RedisOptions): Credentials | undefined {
  if (!username && !password) return undefined
  return { username: toBytes(username || 'default'), password: toBytes(String(password ?? '')) }
}

/** Throws what Node would, on the way to the same address. */
function checkSettings(options: RedisOptions): void {
  if (!options.sentinels) checkAddress(options)
  else checkTls(options.sentinelTLS)
  if (!options.sentinels || options.enableTLSForSentinelMode) checkTls(options.tls)
}

/** What ioredis takes as its `Connector` option: it opens in-memory sockets. */
export class MemoryConnector {
  static readonly [REPLACED]: ConnectorOption | undefined = undefined
  stream: { end(): unknown } | undefined = undefined
  connecting = false

  constructor(private readonly options: RedisOptions) {
    // ioredis's own words for these two.
    if (options.sentinels?.length === 0) throw new Error('Requires at least one sentinel to connect to.')
    if (options.sentinels && !options.name) throw new Error('Requires the name of master.')
  }

  check(): boolean {
    return true
  }

  async connect(): Promise<MemorySocket | Socket> {
    const { options } = this
    this.connecting = true
    // As with a real socket, a disconnect() straight after the constructor comes first.
    await Promise.resolve()
    if (!this.connecting) throw new Error('Connection is closed.')
    checkSettings(options)
    tenantOf(options)?.letProcessEnd()
    if (isForParent(options)) return this.connectThroughParent()
    const unknown = unknownAddressOf(options)
    const { server, address } = unknown ? { server: undefined, address: unknown } : destinationOf(options)
    return this.open(server, address)
  }

  disconnect(): void {
    this.connecting = false
    this.stream?.end()
  }

  private async connectThroughParent(): Promise<MemorySocket | Socket> {
    const { options } = this
    const { connectThroughParent } = require('./through-parent') as typeof import('./through-parent')
    const cluster = (options.Connector as { [PARENT_CLUSTER]?: ParentCluster } | undefined)?.[PARENT_CLUSTER]
    const { socket, address } = await connectThroughParent(options, credentialsOf(options), cluster)
    if (this.connecting) return socket ? (this.stream = socket) : this.open(undefined, address)
    socket?.destroy()
    throw new Error('Connection is closed.')
  }

  /** With no server, the connection is refused. */
  private open(server: Server | undefined, address: Address): MemorySocket {
    const { options } = this
    const owner = tenantOf(options)
    if (server) owner?.moveIn(server)
    const port = Number(address.port ?? 0)
    const socket = (this.stream = new MemorySocket({
      port,
      isSecure: Boolean(options.tls),
      credentials: credentialsOf(options),
      owner,
    }))
    // Nothing can listen on port 0. ioredis adds its listeners some microtasks from now, before any delivery.
    socket.open(port !== 0 || address.path ? server : undefined)
    return socket
  }
}

/** The `Connector` option that takes the place of the application's own, if it gave one. */
export function memoryConnector(own: ConnectorOption | undefined): ConnectorOption {
  const Connector = own ? Object.assign(class extends MemoryConnector {}, { [REPLACED]: own }) : MemoryConnector
  return Connector as unknown as ConnectorOption
}

/** The `Connector` option for the clients of a cluster's nodes. There is no cluster if no address was well formed. */
export function nodeConnector(cluster: ServerCluster | undefined): ConnectorOption {
  return Object.assign(class extends MemoryConnector {}, { [CLUSTER]: cluster }) as unknown as ConnectorOption
}

/** As `nodeConnector`, for a cluster of the parent. */
export function parentNodeConnector(cluster: ParentCluster): ConnectorOption {
  return Object.assign(nodeConnector(undefined), { [PARENT_CLUSTER]: cluster })
}
