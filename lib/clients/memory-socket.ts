import { AsyncResource } from 'node:async_hooks'
import { EventEmitter } from 'node:events'
import { constants } from 'node:os'
import type { Handshake } from '../controls/recorder'
import type { Server } from '../controls/server'
import type { Connection, Transport } from '../engine/clients/connection'
import { onMicrotask, runUncaught } from '../runtime/real-time'
import { deliveries, type Recipient } from './delivery'

/** The client that holds a socket. */
export interface SocketOwner extends Handshake {
  readonly awaitsReply: boolean
}

export interface SocketOptions {
  readonly port: number
  readonly isSecure: boolean
  readonly credentials: Transport['credentials']
  readonly owner: SocketOwner | undefined
}

type Done = (error?: Error) => void

const LOOPBACK = '127.0.0.1'
const FIRST_EPHEMERAL_PORT = 32768

let socketsOpened = 0

/** Node's error for a port where nothing listens. */
export function refusal(port: number): Error {
  const address = LOOPBACK
  const details = { errno: -constants.errno.ECONNREFUSED, code: 'ECONNREFUSED', syscall: 'connect', address, port }
  return Object.assign(new Error(`connect ECONNREFUSED ${port ? `${address}:${port}` : address}`), details)
}

/** A socket's events run in the asynchronous context that opened it, whoever caused them. */
class SocketContext extends AsyncResource {
  /** Test runners ask this of each resource when they look for open handles. */
  hasRef(): boolean {
    return false
  }
}

/**
 * As much of `net.Socket` as Redis clients and their users touch. A write runs on the server at once, and
 * every event comes later, as a delivery. It holds no handle, so it never keeps a process alive.
 */
export class MemorySocket extends EventEmitter implements Recipient {
  connecting = true
  writable = true
  writableCorked = 0
  destroyed = false
  bytesRead = 0
  bytesWritten = 0
  readonly remoteAddress = LOOPBACK
  readonly remotePort: number
  readonly remoteFamily = 'IPv4'
  readonly localAddress = LOOPBACK
  readonly localPort = FIRST_EPHEMERAL_PORT + (socketsOpened++ % FIRST_EPHEMERAL_PORT)
  readonly localFamily = 'IPv4'
  /** As on a `tls.TLSSocket`. */
  declare readonly encrypted?: true
  declare readonly authorized?: true
  readonly #context = new SocketContext('MemorySocket', { requireManualDestroy: true })
  readonly #options: SocketOptions
  #transport: Transport | undefined = undefined
  #connection: Connection | undefined = undefined
  #corkedChunks: Buffer[] = []
  #isFlushPending = false
  #isPaused = false

  constructor(options: SocketOptions) {
    super()
    this.#options = options
    this.remotePort = options.port
    if (options.isSecure) Object.assign(this, { encrypted: true, authorized: true })
  }

  get readable(): boolean {
    return !this.destroyed
  }

  get pending(): boolean {
    return this.connecting || this.destroyed
  }

  get readyState(): 'opening' | 'open' | 'readOnly' | 'closed' {
    if (this.connecting) return 'opening'
    if (this.destroyed) return 'closed'
    return this.writable ? 'open' : 'readOnly'
  }

  get writableLength(): number {
    return this.#corkedChunks.reduce((sum, { length }) => sum + length, 0)
  }

  get isSettingUp(): boolean {
    return !this.pending && this.#options.owner?.isInHandshake === true
  }

  get isBusyElsewhere(): boolean {
    return this.isSettingUp && !this.#options.owner!.awaitsReply
  }

  /** Starts to connect: call it when the listeners are in place. With no server, the connection is refused. */
  open(server: Server | undefined): void {
    deliveries.addConnect(this, () => {
      if (this.destroyed) return
      this.#transport = {
        address: `${LOOPBACK}:${this.localPort}`,
        localAddress: `${LOOPBACK}:${this.remotePort}`,
        isInProcess: true,
        credentials: this.#options.credentials,
        peer: this.#options.owner,
        wake: () => this.#scheduleFlush(),
      }
      this.#connection = server?.accept(this.#transport)
      if (!this.#connection) return void this.destroy(refusal(this.remotePort))
      this.connecting = false
      this.emit('connect')
      if (this.#options.isSecure) this.emit('secureConnect')
    })
  }

  /** For an open socket, whose client's credentials were not known as it dialled. */
  setCredentials(credentials: Transport['credentials']): void {
    if (this.#transport) Object.assign(this.#transport, { credentials })
  }

  receive(task: () => void): void {
    this.#context.runInAsyncScope(runUncaught, undefined, task)
  }

  address(): { address: string; family: string; port: number } | Record<string, never> {
    return this.pending ? {} : { address: this.localAddress, family: this.localFamily, port: this.localPort }
  }

  write(data: string | Uint8Array, encoding?: BufferEncoding | Done, done?: Done): boolean {
    if (typeof encoding === 'function') return this.write(data, undefined, encoding)
    if (done) onMicrotask(() => runUncaught(done))
    if (!this.writable) return false
    const chunk =
      typeof data === 'string' ? Buffer.from(data, encoding) : Buffer.isBuffer(data) ? data : Buffer.from(data)
    this.bytesWritten += chunk.length
    if (this.writableCorked > 0) this.#corkedChunks.push(chunk)
    else this.#connection?.receive(chunk)
    return true
  }

  cork(): void {
    this.writableCorked++
  }

  uncork(): void {
    if (this.writableCorked > 0 && --this.writableCorked === 0) this.#sendCorked()
  }

  /** Replies stay with the server until `resume`. */
  pause(): this {
    this.#isPaused = true
    return this
  }

  resume(): this {
    if (this.#isPaused && this.#connection) this.#scheduleFlush()
    this.#isPaused = false
    return this
  }

  isPaused(): boolean {
    return this.#isPaused
  }

  /** Closes after the replies that are on their way. */
  end(data?: string | Uint8Array): this {
    if (typeof data === 'string' || typeof data === 'object') this.write(data)
    this.#sendCorked()
    this.writable = false
    if (!this.#connection || this.#isPaused) return this.destroy()
    this.#connection.close()
    return this
  }

  /** Closes, and loses the replies that are on their way. */
  destroy(error?: Error): this {
    if (this.destroyed) return this
    this.destroyed = true
    this.writable = this.connecting = false
    this.#connection?.close()
    deliveries.add(this, () => {
      if (error) runUncaught(() => this.emit('error', error))
      this.emit('close', error !== undefined)
      // So that whatever still refers to the connection does not keep the whole ioredis client alive.
      this.removeAllListeners()
      this.#context.emitDestroy()
    })
    return this
  }

  destroySoon(): void {
    this.end()
  }

  resetAndDestroy(): this {
    return this.destroy()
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

  ref(): this {
    return this
  }

  unref(): this {
    return this
  }

  #sendCorked(): void {
    this.writableCorked = 0
    if (this.#corkedChunks.length > 0) this.#connection?.receive(Buffer.concat(this.#corkedChunks.splice(0)))
  }

  #scheduleFlush(): void {
    if (this.#isFlushPending) return
    this.#isFlushPending = true
    deliveries.add(this, this.#flush)
  }

  readonly #flush = (): void => {
    this.#isFlushPending = false
    if (this.#isPaused) return
    const connection = this.#connection!
    const wasClosed = connection.isClosed
    for (const chunk of connection.takeOutput()) {
      if (this.destroyed) return
      this.bytesRead += chunk.length
      runUncaught(() => this.emit('data', chunk))
    }
    if (!wasClosed || this.destroyed) return
    this.emit('end')
    this.destroy()
  }
}
