import type { Server } from '../controls/server'
import type { Credentials } from '../engine/connection'
import { onMicrotask } from '../engine/real-time'
import { toBytes } from '../protocol/bytes'
import { getSentinelGroup, getServer, toEndpoint } from './address-book'
import { MemorySocket } from './memory-socket'
import type { RedisOptions } from './options'

const SENTINEL_PORT = 26379

/** What the sentinels would answer. They are not asked, for ioredis would reach them over the network. */
function serverBehindSentinels({ sentinels, name, role }: RedisOptions): Server {
  const group = getSentinelGroup(name!)
  for (const sentinel of sentinels!) group.addSentinel(toEndpoint(sentinel, SENTINEL_PORT))
  if (role !== 'slave') return group.primary
  const { replicas } = group
  if (replicas.length === 0) throw new Error(`ioredis-double: the sentinel group '${name}' has no replica`)
  return replicas.find(({ engine }) => !engine.isStopped) ?? replicas[0]
}

export function serverOf(options: RedisOptions): Server {
  if (options.cluster) return options.cluster.serverAt(options) ?? getServer(options)
  return options.server ?? (options.sentinels ? serverBehindSentinels(options) : getServer(options))
}

function credentialsOf({ username, password }: RedisOptions): Credentials | undefined {
  if (!username && !password) return undefined
  return { username: toBytes(username || 'default'), password: toBytes(String(password ?? '')) }
}

/** What ioredis takes as its `Connector` option: it opens in-memory sockets. */
export class MemoryConnector {
  private socket: MemorySocket | undefined = undefined
  private isConnecting = false

  constructor(private readonly options: RedisOptions) {
    // ioredis's own words for these two.
    if (options.sentinels?.length === 0) throw new Error('Requires at least one sentinel to connect to.')
    if (options.sentinels && !options.name) throw new Error('Requires the name of master.')
  }

  check(): boolean {
    return true
  }

  async connect(): Promise<MemorySocket> {
    const { options } = this
    this.isConnecting = true
    // As with a real socket, a disconnect() straight after the constructor comes first.
    await Promise.resolve()
    if (!this.isConnecting) throw new Error('Connection is closed.')

    const server = serverOf(options)
    const socket = (this.socket = new MemorySocket({
      port: options.port ?? 0,
      isSecure: Boolean(options.tls),
      credentials: credentialsOf(options),
    }))
    // ioredis adds all its listeners in one step, some microtasks from now.
    socket.once('newListener', () => onMicrotask(() => socket.open(server)))
    return socket
  }

  disconnect(): void {
    this.isConnecting = false
    this.socket?.end()
  }
}
