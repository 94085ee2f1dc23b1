// A network in which nothing moves until it is told to. Each direction of each connection keeps its order.
import type { Line, Timing } from '../clients/line'
import type { Transcript } from '../controls/transcript/transcript'
import type { CallSite } from '../controls/transcripts'
import { ReplyWriter } from '../protocol/reply-writer'
import { ProtocolError, RequestParser } from '../protocol/request-parser'

/** Something on its way. */
export interface Message {
  /** Its place in the plain order. */
  readonly order: number
  /** As in a departure. It has none if it is a part of connecting or closing. */
  readonly name: string | undefined
  /** Only a command has these. */
  readonly argv?: readonly string[]
  arrive(): void
}

/** One direction of one connection. */
export interface Lane {
  readonly line: Line
  readonly isToServer: boolean
  readonly messages: Message[]
}

interface Link {
  readonly up: Lane
  readonly down: Lane
  readonly parser: RequestParser
}

const NO_LIMITS = { maxBulkLength: Infinity, isRestricted: false }

function encode(argv: readonly string[]): Buffer {
  const writer = new ReplyWriter()
  writer.write(argv, 2)
  return Buffer.concat(writer.take())
}

export class ControlledNetwork implements Timing {
  /** The lines that have been opened since this was last emptied. */
  readonly opened: Line[] = []
  /** Those that have messages. */
  readonly lanes = new Set<Lane>()
  onActivity: (() => void) | undefined = undefined
  onConnect: (() => void) | undefined = undefined
  /** How many messages there have been. */
  sent = 0
  private readonly links = new WeakMap<Line, Link>()
  private readonly woken = new Set<Line>()
  /** Gives the clients their letters. There is none before the first run. */
  private transcript: Transcript | undefined = undefined
  private readonly counts = new Map<string, number>()

  /** `whenAtRest` is asked when the test is over. */
  constructor(readonly whenAtRest: () => Promise<void>) {}

  get isBusy(): boolean {
    return this.lanes.size > 0 || this.woken.size > 0
  }

  /** How many messages are on their way. */
  get backlog(): number {
    return [...this.lanes].reduce((sum, { messages }) => sum + messages.length, 0)
  }

  connect(line: Line, task: () => void): void {
    this.opened.push(line)
    this.onConnect?.()
    this.deliver(line, task)
  }

  /** A pipeline is no unit on a real network, so each command travels by itself. */
  send(line: Line, chunk: Buffer, site: CallSite | undefined): void {
    const { up, parser } = this.linkOf(line)
    parser.feed(chunk)
    try {
      for (let argv = parser.next(); argv; argv = parser.next()) {
        const bytes = encode(argv)
        this.add(up, () => line.arrive(bytes, site), !line.isSettingUp, argv)
      }
    } catch (thrown) {
      if (!(thrown instanceof ProtocolError)) throw thrown
      this.add(up, () => line.arrive(chunk, site))
    }
  }

  hangUp(line: Line): void {
    this.add(this.linkOf(line).up, () => line.hangUp())
  }

  wake(line: Line): void {
    this.woken.add(line)
    this.onActivity?.()
  }

  deliver(line: Line, task: () => void): void {
    this.add(this.linkOf(line).down, () => line.receive(task))
  }

  /** Puts what the servers have written on its way. */
  collect(): void {
    for (const line of this.woken) {
      this.woken.delete(line)
      const task = line.takeOutput()
      const isReply = !line.isSettingUp && line.client !== undefined
      this.add(this.linkOf(line).down, () => line.receive(task), isReply)
    }
  }

  /** Lets the first message of a lane arrive. */
  advance(lane: Lane): void {
    const message = lane.messages.shift()!
    if (lane.messages.length === 0) this.lanes.delete(lane)
    message.arrive()
  }

  /** Cuts a connection, and loses the commands and replies that are on their way. */
  drop(line: Line): void {
    const { up, down } = this.linkOf(line)
    for (const lane of [up, down]) {
      const kept = lane.messages.filter(({ name }) => name === undefined)
      lane.messages.splice(0, Infinity, ...kept)
      if (kept.length === 0) this.lanes.delete(lane)
    }
    line.cut()
  }

  /** Messages are numbered anew in each run. */
  startRun(transcript: Transcript): void {
    this.transcript = transcript
    this.counts.clear()
  }

  /** Leaves what is still on its way to the timing that takes over. */
  handOver(timing: Timing): void {
    for (const { line, isToServer, messages } of this.lanes) {
      for (const { arrive } of messages) {
        if (isToServer) arrive()
        else timing.deliver(line, arrive)
      }
    }
    for (const line of this.woken) timing.wake(line)
  }

  private add(lane: Lane, arrive: () => void, isNamed = false, argv?: readonly string[]): void {
    lane.messages.push({ order: this.sent++, name: isNamed ? this.nextName(lane) : undefined, argv, arrive })
    this.lanes.add(lane)
    this.onActivity?.()
  }

  private nextName({ line, isToServer }: Lane): string | undefined {
    if (!this.transcript) return undefined
    const prefix = this.transcript.letterOf(line.peer) + (isToServer ? '>' : '<')
    const count = (this.counts.get(prefix) ?? 0) + 1
    this.counts.set(prefix, count)
    return prefix + count
  }

  private linkOf(line: Line): Link {
    let link = this.links.get(line)
    if (!link) {
      const lane = (isToServer: boolean): Lane => ({ line, isToServer, messages: [] })
      this.links.set(line, (link = { up: lane(true), down: lane(false), parser: new RequestParser(NO_LIMITS) }))
    }
    return link
  }
}
