import type { Counters } from '../../diagnostics/counters'
import type { Reply } from '../../protocol/reply'
import { type Protocol, ReplyWriter } from '../../protocol/reply-writer'
import { ProtocolError, type RequestLimits, RequestParser } from '../../protocol/request-parser'
import { onMicrotask } from '../../runtime/real-time'
import { doubleFormatOf } from '../double-format'
import { error } from '../errors'
import { type Log, LogLevel } from '../log'
import type { Traits } from '../traits'
import { BufferLimits, type Limited, type LimitsHost } from './buffer-limits'
import type { Interference } from './interference'
import { LateOutput } from './late-output'

export interface Credentials {
  readonly username: string
  readonly password: string
}

/** The engine's view of a socket, in memory or on the network. */
export interface Transport {
  /** As CLIENT LIST shows them. */
  readonly address: string
  readonly localAddress: string
  readonly isInProcess: boolean
  /**
   * What an in-process client was configured with, or 'any' if that is not known. They are accepted while the server
   * has no password or user.
   */
  readonly credentials?: Credentials | 'any'
  /** One object for all the connections of a client in this process. */
  readonly peer?: object | undefined
  /** There is output to take, or the connection has closed. Must not call back into the engine at once. */
  wake(): void
  readonly isUnixSocket?: boolean
  /** The output that has been taken, and that the peer is too slow to receive. */
  unsentBytes?(): number
  /** Ends at once, and loses the unsent output. */
  discard?(): void
}

/** The client, as its connection sees it. */
export interface ConnectionOwner extends Limited {
  readonly id: number
  readonly protocol: Protocol
  /** A command has come to the front. It is not `isNew` if a pause held it back before. */
  receive(argv: readonly string[], isNew: boolean): void
  onClose(): void
}

export interface ConnectionHost extends LimitsHost {
  readonly counters: Counters
  readonly log: Log
  readonly traits: Traits
  readonly disk: { commit(): void } | undefined
  readonly hooks: { sent(connection: Connection, reply: Reply): void } | undefined
  serve(connection: Connection): void
}

/** Carries bytes between a transport and dispatch. Commands run in order, and wait behind one that is blocked. */
export class Connection implements RequestLimits {
  /** The command that a pause holds back. It is the first to run on `resume`. */
  postponedCommand: readonly string[] | undefined = undefined
  /** What a fault is doing to the command that is to be answered next. */
  interference: Interference | undefined = undefined
  bytesReceived = 0
  bytesSent = 0
  private late: LateOutput | undefined = undefined
  private readonly parser = new RequestParser(this)
  private readonly output: ReplyWriter
  private state: 'open' | 'closing' | 'closed' = 'open'
  private isHeld = false
  private isCutOff = false
  private bytesSinceSnapshot = Infinity
  /** An in-process client has none: it always reads, and hands over a whole pipeline at once. */
  private readonly limits: BufferLimits | undefined

  constructor(
    private readonly engine: ConnectionHost,
    readonly transport: Transport,
    private readonly client: ConnectionOwner,
  ) {
    this.output = new ReplyWriter(doubleFormatOf(engine.traits))
    this.limits = transport.isInProcess ? undefined : new BufferLimits(engine, client, () => this.admitOutput(0))
  }

  /** Stands for the program at the other end, through its reconnections where those can be told. */
  get peer(): object {
    return this.transport.peer ?? this
  }

  get clientId(): number {
    return this.client.id
  }

  get maxBulkLength(): number {
    return this.engine.config.values['proto-max-bulk-len']
  }

  get isRestricted(): boolean {
    return this.client.needsAuthentication
  }

  /** Once true, the transport sends the remaining output and ends. */
  get isClosed(): boolean {
    return this.state === 'closed'
  }

  get isClosing(): boolean {
    return this.state === 'closing'
  }

  get bufferedOutputBytes(): number {
    return this.output.length + (this.transport.unsentBytes?.() ?? 0)
  }

  get bufferedInputBytes(): number {
    return this.parser.bufferedBytes
  }

  receive(chunk: Buffer): void {
    if (this.state !== 'open') return
    this.engine.counters.reads++
    this.engine.counters.inputBytes += chunk.length
    this.bytesReceived += chunk.length
    this.parser.feed(chunk)
    if (this.limits?.refusesInput(this.parser.bufferedBytes)) {
      this.engine.counters.inputLimitDisconnections++
      return this.cutOff('it passed client-query-buffer-limit')
    }
    this.engine.serve(this)
  }

  takeOutput(): Buffer[] {
    this.engine.disk?.commit()
    this.engine.counters.writes++
    this.engine.counters.outputBytes += this.output.length
    this.bytesSent += this.output.length
    return this.output.take()
  }

  send(reply: Reply): void {
    if (this.isClosed || this.isCutOff) return
    this.engine.hooks?.sent(this, reply)
    const held = this.late?.tail
    const before = this.output.length
    ;(held ?? this.output).write(reply, this.client.protocol)
    if (this.admitOutput(this.output.length - before) && !held) this.flush()
  }

  sendEncoded(chunks: readonly Buffer[]): void {
    if (this.isClosed || this.isCutOff) return
    const before = this.output.length
    this.output.append(chunks)
    if (this.admitOutput(this.output.length - before)) this.flush()
  }

  /** Sends a replica its starting data, which counts towards no limit. */
  sendSnapshot(chunks: readonly Buffer[]): void {
    this.output.append(chunks)
    this.bytesSinceSnapshot = 0
    this.flush()
  }

  /** A command inside a script has no reply of its own on the wire, so its fault delays or loses the script's. */
  interfereWithReply({ delay = 0, disconnect }: Interference): void {
    const present = this.interference
    const isLost = Boolean(disconnect ?? present?.disconnect)
    this.interference = { delay: (present?.delay ?? 0) + delay, disconnect: isLost ? 'after' : undefined }
  }

  /** Lets a fault act on the reply that is about to be sent. */
  beforeReply(): void {
    if (!this.interference) return
    const { disconnect, delay } = this.interference
    this.interference = undefined
    if (disconnect) this.close()
    else if (delay) {
      this.late ??= new LateOutput(this.engine.scheduler, doubleFormatOf(this.engine.traits), (parcel) =>
        this.deliverLate(parcel),
      )
      this.late.holdUntil(this.engine.now + delay)
    }
  }

  /** Sends the replies that faults are holding back. */
  hurry(): void {
    this.interference = undefined
    const parcels = this.late?.release() ?? []
    for (const parcel of parcels) this.output.append(parcel.take())
    if (parcels.length > 0) this.flush()
  }

  /** Leaves further commands unread until `resume`. */
  hold(): void {
    this.isHeld = true
  }

  /** Holds the connection until `resume`, which starts with `argv` again. */
  postpone(argv: readonly string[]): void {
    this.postponedCommand = argv
    this.hold()
  }

  resume(): void {
    this.isHeld = false
    this.engine.serve(this)
  }

  /** Runs the commands that have arrived. Only the engine calls this. */
  runCommands(): void {
    while (this.state === 'open' && !this.isHeld) {
      const { postponedCommand } = this
      const argv = postponedCommand ?? this.nextCommand()
      if (!argv) return
      this.postponedCommand = undefined
      this.client.receive(argv, postponedCommand === undefined)
    }
  }

  closeAfterReply(): void {
    if (this.state === 'open') this.state = 'closing'
  }

  /** Closes, and loses the output that has not been taken. */
  abort(): void {
    this.output.take()
    this.close()
  }

  /** Drops a client that misbehaves, with its output. The engine forgets it once the running command is over. */
  cutOff(reason: string): void {
    this.engine.log(LogLevel.warning, `Dropped client ${this.client.id} at ${this.transport.address}: ${reason}`)
    this.isCutOff = true
    this.closeAfterReply()
    this.output.take()
    this.transport.discard?.()
    onMicrotask(() => this.close())
  }

  close(): void {
    if (this.isClosed) return
    this.state = 'closed'
    this.late?.release()
    this.client.onClose()
    this.transport.wake()
  }

  /** Drops the client if the output just added takes it past its limit. Returns whether it stays. */
  private admitOutput(addedBytes: number): boolean {
    if (!this.limits || this.isClosed || this.isCutOff) return true
    this.bytesSinceSnapshot += addedBytes
    if (!this.limits.refusesOutput(Math.min(this.bytesSinceSnapshot, this.bufferedOutputBytes))) return true
    this.engine.counters.outputLimitDisconnections++
    this.cutOff('it passed client-output-buffer-limit')
    return false
  }

  private deliverLate(parcel: ReplyWriter): void {
    this.output.append(parcel.take())
    this.flush()
  }

  private flush(): void {
    this.transport.wake()
    if (this.state === 'closing' && !this.late?.tail) this.close()
  }

  private nextCommand(): string[] | undefined {
    try {
      return this.parser.next()
    } catch (thrown) {
      if (!(thrown instanceof ProtocolError)) throw thrown
      const reply = error(`Protocol error: ${thrown.message}`)
      this.engine.counters.countError(reply.message)
      this.closeAfterReply()
      this.send(reply)
      return undefined
    }
  }
}
