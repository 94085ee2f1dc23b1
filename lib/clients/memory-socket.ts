import { EventEmitter } from 'node:events'
import { constants } from 'node:os'
import type { Server } from '../controls/server'
import { type CallSite, siteOfWrite } from '../controls/transcripts'
import type { Transport } from '../engine/clients/connection'
import { onMicrotask, runUncaught } from '../runtime/real-time'
import { type ClientEnd, MemoryLine, type SocketOwner } from './memory-line'
import { timingInForce } from './timing'

export type { SocketOwner }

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

/**
 * As much of `net.Socket` as Redis clients and their users touch. Every event comes later, when the
 * timing in force says. It holds no handle, so it never keeps a process alive.
 */
export class MemorySocket extends EventEmitter implements ClientEnd {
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
  readonly #line: MemoryLine
  readonly #options: SocketOptions
  #transport: Transport | undefined = undefined
  #corkedChunks: Buffer[] = []
  #corkedSite: CallSite | undefined = undefined
  #isPaused = false

  constructor(options: SocketOptions) {
    super()
    this.#options = options
    this.#line = new MemoryLine(this, options.owner)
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

  /** Starts to connect: call it when the listeners are in place. With no server, the connection is refused. */
  open(server: Server | undefined): void {
    timingInForce().connect(this.#line, () => {
      if (this.destroyed) return
      this.#transport = {
        address: `${LOOPBACK}:${this.localPort}`,
        localAddress: `${LOOPBACK}:${this.remotePort}`,
        isInProcess: true,
        credentials: this.#options.credentials,
        peer: this.#options.owner,
        wake: () => this.#line.wake(),
      }
      if (!this.#line.join(server, this.#transport)) return void this.destroy(refusal(this.remotePort))
      this.connecting = false
      this.emit('connect')
      if (this.#options.isSecure) this.emit('secureConnect')
    })
  }

  /** For an open socket, whose client's credentials were not known as it dialled. */
  setCredentials(credentials: Transport['credentials']): void {
    if (this.#transport) Object.assign(this.#transport, { credentials })
  }

  /** Runs a task of the client's as one of this socket's events. */
  later(task: () => void): void {
    timingInForce().deliver(this.#line, task)
  }

  takeIn(chunks: readonly Buffer[], isLast: boolean): void {
    for (const chunk of chunks) {
      if (this.destroyed) return
      this.bytesRead += chunk.length
      runUncaught(() => this.emit('data', chunk))
    }
    if (!isLast || this.destroyed) return
    this.emit('end')
    this.destroy()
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
    if (this.writableCorked === 0) this.#line.send(chunk, siteOfWrite())
    else if (this.#corkedChunks.push(chunk) === 1) this.#corkedSite = siteOfWrite()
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
    if (this.#isPaused && this.#line.connection) this.#line.wake()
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
    if (!this.#line.connection || this.#isPaused) return this.destroy()
    this.#line.close()
    return this
  }

  /** Closes, and loses the replies that are on their way. */
  destroy(error?: Error): this {
    if (this.destroyed) return this
    this.destroyed = true
    this.writable = this.connecting = false
    this.#line.close()
    this.later(() => {
      if (error) runUncaught(() => this.emit('error', error))
      this.emit('close', error !== undefined)
      // So that whatever still refers to the connection does not keep the whole ioredis client alive.
      this.removeAllListeners()
      this.#line.release()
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
    if (this.#corkedChunks.length > 0) this.#line.send(Buffer.concat(this.#corkedChunks.splice(0)), this.#corkedSite)
  }
}
