import { AsyncResource } from 'node:async_hooks'
import type { Handshake } from '../controls/recorder'
import type { Server } from '../controls/server'
import { type CallSite, transcripts } from '../controls/transcripts'
import type { Client } from '../engine/clients/client'
import type { Connection, Transport } from '../engine/clients/connection'
import { runUncaught } from '../runtime/real-time'
import type { Line } from './line'
import { timingInForce } from './timing'

/** The client that holds a socket. */
export interface SocketOwner extends Handshake {
  readonly awaitsReply: boolean
  /** As of a `Line`. */
  reconnectNow?(): boolean
}

/** The client's end of a line. */
export interface ClientEnd {
  readonly pending: boolean
  isPaused(): boolean
  /** `isLast` says that the server has closed its end. */
  takeIn(chunks: readonly Buffer[], isLast: boolean): void
}

/** A socket's events run in the asynchronous context that opened it, whoever caused them. */
class SocketContext extends AsyncResource {
  /** Test runners ask this of each resource when they look for open handles. */
  hasRef(): boolean {
    return false
  }
}

/** What lies between an in-memory socket and its server. The timing in force says when things cross it. */
export class MemoryLine implements Line {
  server: Server | undefined = undefined
  connection: Connection | undefined = undefined
  isBeingServed = false
  private readonly context = new SocketContext('MemorySocket', { requireManualDestroy: true })
  private isAwake = false
  private isAbandoned = false

  constructor(
    private readonly end: ClientEnd,
    private readonly owner: SocketOwner | undefined,
  ) {}

  get peer(): object {
    return this.connection?.peer ?? this.owner ?? this
  }

  get client(): Client | undefined {
    return this.connection && this.server!.engine.clients.get(this.connection.clientId)
  }

  get isSettingUp(): boolean {
    return !this.end.pending && this.owner?.isInHandshake === true
  }

  get isBusyElsewhere(): boolean {
    return this.isSettingUp && !this.owner!.awaitsReply
  }

  /** Returns whether a server took the connection. */
  join(server: Server | undefined, transport: Transport): boolean {
    this.server = server
    this.connection = server?.accept(transport)
    return this.connection !== undefined
  }

  /** From the client. */
  send(chunk: Buffer, site: CallSite | undefined): void {
    if (this.isAbandoned) this.reclaim()
    else if (this.connection) timingInForce().send(this, chunk, site)
  }

  /** From the client. */
  close(): void {
    if (this.isAbandoned) this.reclaim()
    else if (this.connection) timingInForce().hangUp(this)
  }

  /** There may be output to take. */
  wake(): void {
    if (this.isAwake || this.isAbandoned) return
    this.isAwake = true
    timingInForce().wake(this)
  }

  arrive(chunk: Buffer, site: CallSite | undefined): void {
    const connection = this.connection!
    if (site) transcripts.arriving = { connection, site }
    this.isBeingServed = true
    try {
      connection.receive(chunk)
    } finally {
      this.isBeingServed = false
      if (site) transcripts.arriving = undefined
    }
  }

  hangUp(): void {
    this.connection!.close()
  }

  cut(): void {
    this.connection!.abort()
  }

  abandon(): void {
    this.isAbandoned = true
    this.cut()
  }

  reconnectNow(): boolean {
    return this.owner?.reconnectNow?.() ?? false
  }

  takeOutput(): () => void {
    this.isAwake = false
    if (this.end.isPaused()) return () => undefined
    const connection = this.connection!
    const isLast = connection.isClosed
    const chunks = connection.takeOutput()
    return () => this.end.takeIn(chunks, isLast)
  }

  readonly flush = (): void => this.takeOutput()()

  receive(task: () => void): void {
    this.context.runInAsyncScope(runUncaught, undefined, task)
  }

  /** The socket has had its last event. */
  release(): void {
    this.context.emitDestroy()
  }

  private reclaim(): void {
    this.isAbandoned = false
    this.wake()
  }
}
