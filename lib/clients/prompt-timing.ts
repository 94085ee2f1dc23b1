// The default timing. A command runs as it is written. As with real sockets, events wait for the event loop, so that other work gets in
// between a command and its reply. None of it needs a timer, so it works under fake ones.
import type { CallSite } from '../controls/transcripts'
import { areTimersFaked } from '../runtime/fakes'
import { afterMicrotasks, onMicrotask, onNextTurn, realMilliseconds } from '../runtime/real-time'
import { isTornDown } from '../runtime/sandbox'
import type { Line, Timing } from './line'

interface Delivery {
  readonly line: Line
  readonly task: () => void
  next: Delivery | undefined
}

/** After this many deliveries without a turn of the event loop, the next waits for one. */
const MAX_PER_TURN = 1000
/** Under fake timers, start to look out for a turn after this many. */
const WATCH_AFTER = 100
/** One for the greeting and one for the ready check. */
const HANDSHAKE_ROUND_TRIPS = 2
/** How long the others wait for a client that is busy with I/O of its own in the middle of its handshake. */
const MAX_HANDSHAKE_WAIT_MS = 500

/** First in, first out, at a constant cost. */
class Lane {
  private first: Delivery | undefined = undefined
  private last: Delivery | undefined = undefined

  get isEmpty(): boolean {
    return this.first === undefined
  }

  add(line: Line, task: () => void): void {
    const delivery = { line, task, next: undefined }
    if (this.last) this.last.next = delivery
    else this.first = delivery
    this.last = delivery
  }

  take(): Delivery {
    const delivery = this.first!
    this.first = delivery.next
    if (!this.first) this.last = undefined
    return delivery
  }
}

/**
 * A delivery that finds the queue idle waits for a turn of the event loop. Then the queue runs in order, and all
 * that follows from one delivery has run before the next. While timers are faked the test owns the event loop, so
 * nothing waits for a turn, except to keep a long run of commands from starving I/O.
 *
 * A handshake, once begun, runs to its end before another client's reply. ioredis 5 loses a subscription that is
 * made in the middle of one, which a real network rarely allows and a queue in plain order would do every time.
 */
class PromptTiming implements Timing {
  private readonly handshakes = new Lane()
  private readonly replies = new Lane()
  /** The sockets whose handshake has had a delivery and may not be over, with the real time of that. */
  private readonly settingUp = new Map<Line, number>()
  private state: 'idle' | 'starting' | 'awaiting turn' | 'draining' = 'idle'
  private sinceLastTurn = 0
  private isTurnRequested = false
  private lastLine: Line | undefined = undefined
  private onRest: (() => void)[] = []

  send(line: Line, chunk: Buffer, site: CallSite | undefined): void {
    line.arrive(chunk, site)
  }

  hangUp(line: Line): void {
    line.hangUp()
  }

  wake(line: Line): void {
    this.deliver(line, line.flush)
  }

  deliver(line: Line, task: () => void): void {
    if (this.mayGoAtOnce(line)) {
      this.count()
      return onMicrotask(() => line.receive(task))
    }
    ;(line.isSettingUp ? this.handshakes : this.replies).add(line, task)
    if (this.state === 'idle' || (this.state === 'awaiting turn' && this.mayRunWithoutTurn)) {
      this.state = 'starting'
      afterMicrotasks(this.start)
    }
  }

  /** Others first get the round trips that they would have had during the handshake. */
  connect(line: Line, task: () => void, roundTrips = HANDSHAKE_ROUND_TRIPS): void {
    this.deliver(line, () => {
      if (roundTrips === 0 || this.isEmpty) task()
      else this.connect(line, task, roundTrips - 1)
    })
  }

  /** Resolves once the queue is empty or has had a whole turn. Returns nothing if it is idle now. */
  whenAtRest(): Promise<void> | undefined {
    if (this.state === 'idle') return undefined
    return new Promise((resolve) => this.onRest.push(resolve))
  }

  private get isEmpty(): boolean {
    return this.handshakes.isEmpty && this.replies.isEmpty
  }

  private get mayRunWithoutTurn(): boolean {
    return this.sinceLastTurn < MAX_PER_TURN && areTimersFaked()
  }

  /** Under fake timers, tests flush promises to get a reply. A client with the floor to itself gets it that way. */
  private mayGoAtOnce(line: Line): boolean {
    return line === this.lastLine && this.isEmpty && !line.isSettingUp && this.mayRunWithoutTurn
  }

  /** It comes after the present microtasks, since a test may fake the timers straight after a command. */
  private readonly start = (): void => {
    if (this.state !== 'starting') return
    if (this.mayRunWithoutTurn) this.drain()
    else this.awaitTurn()
  }

  private awaitTurn(): void {
    this.state = 'awaiting turn'
    this.requestTurn()
  }

  private requestTurn(): void {
    if (!this.isTurnRequested) onNextTurn(this.onTurn)
    this.isTurnRequested = true
  }

  private readonly onTurn = (): void => {
    this.isTurnRequested = false
    this.sinceLastTurn = 0
    if (this.state === 'awaiting turn') this.drain()
  }

  private count(): void {
    if (++this.sinceLastTurn >= WATCH_AFTER) this.requestTurn()
  }

  private readonly drain = (): void => {
    if (isTornDown()) return
    if (this.isEmpty) {
      this.state = 'idle'
      return this.rest()
    }
    if (this.sinceLastTurn >= MAX_PER_TURN) {
      this.rest()
      return this.awaitTurn()
    }
    if (this.handshakes.isEmpty && this.isHandshakeElsewhere()) return this.awaitTurn()
    this.state = 'draining'
    this.count()
    const { line, task } = (this.handshakes.isEmpty ? this.replies : this.handshakes).take()
    if (line.isSettingUp) this.settingUp.set(line, realMilliseconds())
    this.lastLine = line
    afterMicrotasks(this.drain)
    line.receive(task)
  }

  /** ioredis 5.8 and later read their own package.json during the first handshakes. */
  private isHandshakeElsewhere(): boolean {
    if (this.settingUp.size === 0) return false
    for (const [line, since] of this.settingUp) {
      if (line.isBusyElsewhere && realMilliseconds() - since < MAX_HANDSHAKE_WAIT_MS) return true
      this.settingUp.delete(line)
    }
    return false
  }

  private rest(): void {
    if (this.onRest.length > 0) for (const resolve of this.onRest.splice(0)) resolve()
  }
}

export const promptTiming: Timing = new PromptTiming()
