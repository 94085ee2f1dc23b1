import { EventEmitter } from 'node:events'
import { constants } from 'node:os'
import type { Server } from '../controls/server'
import type { Connection, Credentials } from '../engine/connection'
import { deliver } from './delivery'

export interface SocketOptions {
  readonly port: number
  readonly isSecure: boolean
  readonly credentials: Credentials | undefined
}

const LOOPBACK = '127.0.0.1'
const FIRST_EPHEMERAL_PORT = 32768
let socketsOpened = 0

/**
 * As much of `net.Socket` as ioredis and its users touch. A write runs on the server at once, and
 * every event comes later, on a microtask. It holds no handle, so it never keeps a process alive.
 */
export class MemorySocket extends EventEmitter {
  connecting = true
  writable = true
  destroyed = false
  isCheckingReadiness = false
  readonly remoteAddress = LOOPBACK
  readonly remotePort: number
  readonly localAddress = LOOPBACK
  private readonly id = socketsOpened++
  readonly localPort = FIRST_EPHEMERAL_PORT + (this.id % FIRST_EPHEMERAL_PORT)
  private connection: Connection | undefined = undefined
  private isFlushPending = false

  constructor(private readonly options: SocketOptions) {
    super()
    this.remotePort = options.port
  }

  /** Connects, and emits `connect` at once: call it when the listeners are in place. */
  open(server: Server): void {
    if (this.destroyed) return
    this.connection = server.accept({
      address: `${LOOPBACK}:${this.localPort}`,
      localAddress: `${LOOPBACK}:${this.remotePort}`,
      isInProcess: true,
      credentials: this.options.credentials,
      isCheckingReadiness: () => this.isCheckingReadiness,
      wake: () => this.scheduleFlush(),
    })
    if (!this.connection) return void this.destroy(this.refusal())
    this.connecting = false
    this.emit('connect')
    if (this.options.isSecure) this.emit('secureConnect')
  }

  write(data: string | Buffer): boolean {
    if (this.writable) this.connection?.receive(typeof data === 'string' ? Buffer.from(data) : data)
    return true
  }

  /** Closes after the replies that are on their way. */
  end(): this {
    this.writable = false
    if (!this.connection) return this.destroy()
    this.connection.close()
    return this
  }

  /** Closes, and loses the replies that are on their way. */
  destroy(error?: Error): this {
    if (this.destroyed) return this
    this.destroyed = true
    this.writable = this.connecting = false
    this.connection?.close()
    deliver(this.id, () => {
      if (error) this.emit('error', error)
      this.emit('close', error !== undefined)
      // So that whatever still refers to the connection does not keep the whole ioredis client alive.
      this.removeAllListeners()
    })
    return this
  }

  // With no network underneath, these have nothing to tune.
  setNoDelay(): this {
    return this
  }

  setKeepAlive(): this {
    return this
  }

  setTimeout(): this {
    return this
  }

  resume(): this {
    return this
  }

  ref(): this {
    return this
  }

  unref(): this {
    return this
  }

  private refusal(): Error {
    const { remoteAddress: address, remotePort: port } = this
    const details = { errno: -constants.errno.ECONNREFUSED, code: 'ECONNREFUSED', syscall: 'connect', address, port }
    return Object.assign(new Error(`connect ECONNREFUSED ${address}:${port}`), details)
  }

  private scheduleFlush(): void {
    if (this.isFlushPending) return
    this.isFlushPending = true
    deliver(this.id, this.flush)
  }

  private readonly flush = (): void => {
    this.isFlushPending = false
    const connection = this.connection!
    const wasClosed = connection.isClosed
    for (const chunk of connection.takeOutput()) if (!this.destroyed) this.emit('data', chunk)
    if (!wasClosed || this.destroyed) return
    this.emit('end')
    this.destroy()
  }
}
