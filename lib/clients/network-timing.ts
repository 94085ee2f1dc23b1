// `timing: 'network'`. Each event takes turns of the real event loop, whatever a test has faked, as a socket's does.
import type { CallSite } from '../controls/transcripts'
import { afterMicrotasks, onNextTurn, realTimers } from '../runtime/real-time'
import { isTornDown } from '../runtime/sandbox'
import type { Line, Timing } from './line'

/** A connection and its handshake outlast a request to Node's thread pool, such as `fs.stat`. */
const CONNECT_MS = 3
/** A reply comes after a `setImmediate` that was asked for along with its command. */
const REPLY_TURNS = 2
/** Redis answers the client that it is serving before it writes to subscribers and blocked clients. */
const OTHER_TURNS = 3
/** The most that the end of a test waits for clients that keep sending. */
const REST_TURNS = 100

interface Delivery {
  readonly turn: number
  readonly line: Line
  readonly task: () => void
}

class NetworkTiming implements Timing {
  private turn = 0
  private waiting: Delivery[] = []
  private connecting = 0
  private isTurning = false
  /** The turn of each line's last delivery. */
  private readonly latest = new WeakMap<Line, number>()

  connect(line: Line, task: () => void): void {
    this.connecting++
    realTimers.setTimeout(() => {
      this.connecting--
      this.add(line, task, REPLY_TURNS)
    }, CONNECT_MS)
  }

  send(line: Line, chunk: Buffer, site: CallSite | undefined): void {
    line.arrive(chunk, site)
  }

  hangUp(line: Line): void {
    line.hangUp()
  }

  wake(line: Line): void {
    this.add(line, line.flush, line.isBeingServed ? REPLY_TURNS : OTHER_TURNS)
  }

  deliver(line: Line, task: () => void): void {
    this.add(line, task, REPLY_TURNS)
  }

  whenAtRest(): Promise<void> | undefined {
    return this.isTurning || this.connecting > 0 ? this.rest() : undefined
  }

  private async rest(): Promise<void> {
    if (this.connecting > 0) await new Promise((resolve) => realTimers.setTimeout(resolve, CONNECT_MS + 1))
    for (let turns = 0; this.isTurning && turns < REST_TURNS; turns++) await new Promise<void>(onNextTurn)
  }

  private add(line: Line, task: () => void, turns: number): void {
    const turn = Math.max(this.turn + turns, this.latest.get(line) ?? 0)
    this.latest.set(line, turn)
    this.waiting.push({ turn, line, task })
    if (!this.isTurning) void this.keepTurning()
  }

  private async keepTurning(): Promise<void> {
    this.isTurning = true
    while (this.waiting.length > 0) {
      await new Promise<void>(onNextTurn)
      const due = this.waiting.filter(({ turn }) => turn <= this.turn + 1)
      this.turn++
      this.waiting = this.waiting.filter(({ turn }) => turn > this.turn)
      for (const { line, task } of due) {
        if (isTornDown()) return
        line.receive(task)
        await new Promise<void>(afterMicrotasks)
      }
    }
    this.isTurning = false
  }
}

export const networkTiming: Timing = new NetworkTiming()
