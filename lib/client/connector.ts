import type { Server } from '../controls/server'
import type { Credentials } from '../engine/connection'
import { onMicrotask } from '../engine/real-time'
import { toBytes } from '../protocol/bytes'
import { getServer } from './address-book'
import { MemorySocket } from './memory-socket'
import type { RedisOptions } from './options'

export function serverOf(options: RedisOptions): Server {
  return options.server ?? getServer(options)
}

function credentialsOf({ username, password }: RedisOptions): Credentials | undefined {
  if (!username && !password) return undefined
  return { username: toBytes(username || 'default'), password: toBytes(String(password ?? '')) }
}

/** What ioredis takes as its `Connector` option: it opens in-memory sockets. */
export class MemoryConnector {
  private socket: MemorySocket | undefined = undefined
  private isConnecting = false

  constructor(private readonly options: RedisOptions) {}

  check(): boolean {
    return true
  }

  async connect(): Promise<MemorySocket> {
    const { options } = this
    this.isConnecting = true
    // As with a real socket, a disconnect() straight after the constructor comes first.
    await Promise.resolve()
    if (!this.isConnecting) throw new Error('Connection is closed.')

    const socket = (this.socket = new MemorySocket({
      port: options.port ?? 0,
      isSecure: Boolean(options.tls),
      credentials: credentialsOf(options),
    }))
    // ioredis adds all its listeners in one step, some microtasks from now.
    socket.once('newListener', () => onMicrotask(() => socket.open(serverOf(options))))
    return socket
  }

  disconnect(): void {
    this.isConnecting = false
    this.socket?.end()
  }
}
