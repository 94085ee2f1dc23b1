// Chooses what happens next in a run: the plain order, but for the departures of its schedule.
import type { Line } from '../clients/line'
import { showCommand } from '../controls/transcript/cells'
import type { Transcript } from '../controls/transcript/transcript'
import { realMilliseconds } from '../runtime/real-time'
import { Uses, usesOf } from './conflicts'
import type { ControlledNetwork, Lane } from './network'
import type { Passage } from './openings'
import type { Plan } from './options'
import { letTimePass, Pauses } from './pauses'
import type { Departure, DepartureKind, Schedule } from './schedule'
import type { Surroundings } from './surroundings'
import type { Timer } from './timers'

/** What a message takes, in the run's own milliseconds. It lets a timer fire while a client polls without a break. */
const MESSAGE_TIME = 0.01
/** A delayed message is overtaken by at most this many, so that a client which polls for it gets it in the end. */
export const MAX_OVERTAKERS = 2000
/** A timer is kept waiting for its turn for at most this many real milliseconds. */
const MAX_LATENESS = 100
/** But only after this many messages, so that a stall of the machine does not reorder a short run. */
const STEPS_IN_STRICT_ORDER = 500
/** How long a delayed message waits, in real milliseconds, for work that we cannot see to send another. */
const UNSEEN_WORK_WAIT = 5

/** What came of a step. After `'server'` no code of the body has run. A number is how long to wait for something to happen. */
export type Progress = 'server' | 'body' | number

interface Hold {
  /** The step at which it began. */
  readonly since: number
  /** It ends early once a command that conflicts with these has passed. */
  readonly yielded?: Uses
}

export class Conductor {
  /** The departures that have been made. */
  readonly made: Departure[] = []
  /** The messages that have arrived since the last departure. */
  readonly passages: Passage[] = []
  private readonly planned: Departure[]
  /** The lanes whose first message is delayed, the earliest first. */
  private readonly held = new Map<Lane, Hold>()
  private readonly dropped = new Set<Line>()
  private readonly pauses = new Pauses()
  private steps = 0
  private waitsEnded = 0
  private delayLeft: number
  /** When the wait for work that we cannot see began. */
  private waitsSince: number | undefined = undefined
  /** A timer that is due later than this is not waited for. */
  private horizon = Infinity

  constructor(
    schedule: Schedule,
    private readonly plan: Plan,
    private readonly network: ControlledNetwork,
    private readonly surroundings: Surroundings,
    private readonly transcript: Transcript,
  ) {
    this.planned = [...schedule]
    this.delayLeft = plan.maxDelay
  }

  get nextTimer(): Timer | undefined {
    return this.surroundings.timers.awaited.find(({ dueAt }) => dueAt <= this.horizon)
  }

  /** The body has ended. What it left behind goes on in the plain order, with its timers for `milliseconds` more. */
  windDown(milliseconds: number): void {
    this.planned.length = 0
    this.held.clear()
    this.horizon = this.surroundings.timers.now + milliseconds
  }

  step(): Progress {
    const { timers } = this.surroundings
    this.network.collect()
    // A client's wait to reconnect is long, random and perhaps faked. A delay can stand in for it.
    for (const line of this.dropped) {
      if (!line.reconnectNow()) continue
      this.dropped.delete(line)
      return 'body'
    }
    const overdue = timers.awaited.find(({ ripe }) => ripe && realMilliseconds() - ripe.since > MAX_LATENESS)
    if (overdue && this.steps > STEPS_IN_STRICT_ORDER) return this.fire(overdue)
    for (const [lane, { since }] of this.held)
      if (this.steps - since >= MAX_OVERTAKERS || !this.network.lanes.has(lane)) this.held.delete(lane)

    const timer = this.nextTimer
    const free = this.freeLanes()
    if (timer && timer.dueAt <= timers.now) return this.fire(timer)
    if (free.length > 0) return this.advance(free[0], free.length > 1)
    const [earliest] = this.held.keys()
    if (this.surroundings.isBusy) return earliest && this.releases() ? 'server' : 'body'
    if (!earliest) return timer ? this.fire(timer) : Infinity
    if (timer && this.mayOvertake(timer)) return timer.ripe && this.releases() ? 'server' : this.fire(timer)
    if (this.surroundings.hasUnseenWork) {
      const waited = realMilliseconds() - (this.waitsSince ??= realMilliseconds())
      const left = Math.min(UNSEEN_WORK_WAIT, this.delayLeft) - waited
      if (left > 0) return left
    }
    this.held.delete(earliest)
    return this.advance(earliest, false, true)
  }

  /** In the plain order. A handshake runs to its end first, as under the default timing. */
  private freeLanes(): Lane[] {
    const rank = ({ line }: Lane): number => (line.isSettingUp ? 0 : 1)
    return [...this.network.lanes]
      .filter((lane) => !this.held.has(lane))
      .sort((a, b) => rank(a) - rank(b) || a.messages[0].order - b.messages[0].order)
  }

  private mayOvertake({ dueAt }: Timer): boolean {
    return dueAt - this.surroundings.timers.now <= this.delayLeft
  }

  /** A timer or an immediate is about to overtake what is held. Returns whether the schedule lets that go first. */
  private releases(): boolean {
    const name = `#${++this.waitsEnded}`
    const index = this.planned.findIndex(({ message }) => message === name)
    if (index < 0) {
      // Before the first, a release would only undo the delay.
      if (this.waitsEnded > 1) this.passages.push({ message: name, kinds: ['release'], command: '', uses: [] })
      return false
    }
    this.made.push(...this.planned.splice(index, 1))
    this.passages.length = 0
    this.held.clear()
    return true
  }

  private fire(timer: Timer): Progress {
    const { timers } = this.surroundings
    if (!timer.ripe) return MAX_LATENESS
    if (this.held.size > 0) this.delayLeft -= Math.max(timer.dueAt - timers.now, 0)
    timers.fire(timer)
    return 'body'
  }

  private advance(lane: Lane, hasFreeRival: boolean, wasHeld = false): Progress {
    const [{ name, argv }] = lane.messages
    // Or a client that polls between unseen sleeps would hold the others back for seconds.
    if (this.waitsSince !== undefined && !wasHeld) this.delayLeft -= realMilliseconds() - this.waitsSince
    this.waitsSince = undefined
    const index = this.planned.findIndex(({ message }) => message === name)
    if (index >= 0) return this.depart(this.planned.splice(index, 1)[0], lane)
    const uses = argv ? usesOf(lane.line, argv) : []
    if (name && this.horizon === Infinity) {
      const command = argv?.[0].toLowerCase() ?? ''
      this.passages.push({ message: name, kinds: this.kindsFor(lane, command, hasFreeRival, wasHeld), command, uses })
    }
    for (const [other, { yielded }] of this.held) if (yielded?.conflictingWith(uses).length) this.held.delete(other)
    if (argv && name) this.pauses.note(lane.line, argv)
    this.steps++
    this.surroundings.timers.now += MESSAGE_TIME
    this.network.advance(lane)
    return lane.isToServer ? 'server' : 'body'
  }

  /** A delay changes nothing unless something else can happen meanwhile. */
  private kindsFor(
    { line, isToServer }: Lane,
    command: string,
    hasFreeRival: boolean,
    wasHeld: boolean,
  ): DepartureKind[] {
    const timer = this.nextTimer
    const { hasUnseenWork, isBusy } = this.surroundings
    const mayHaveRival = !wasHeld && (hasUnseenWork || isBusy || (timer && this.mayOvertake(timer)))
    const kinds: DepartureKind[] = hasFreeRival || this.held.size > 0 || mayHaveRival ? ['delay'] : []
    if (!isToServer) return kinds
    if (kinds.length > 0) kinds.push('yield')
    // Whatever the program, a QUIT that loses its connection rejects.
    if (this.plan.faults.includes('disconnect') && command !== 'quit') kinds.push('drop-before', 'drop-after')
    if (this.plan.faults.includes('pause') && !wasHeld && this.pauses.lengthFor(line) !== undefined) kinds.push('pause')
    return kinds
  }

  private depart(departure: Departure, lane: Lane): Progress {
    const { line, messages } = lane
    const { argv } = messages[0]
    const say = (text: string): void => this.transcript.remark(line.peer, text)
    const subject = argv ? showCommand(argv.slice(0, 2)) : 'a reply'
    this.made.push(departure)
    this.passages.length = 0
    const yielding = { since: this.steps, yielded: new Uses(argv && usesOf(line, argv)) }
    switch (departure.kind) {
      case 'delay':
        say(`${subject} is delayed`)
        this.held.set(lane, { since: this.steps })
        break
      case 'yield':
        say(`${subject} is delayed`)
        this.held.set(lane, yielding)
        break
      case 'pause': {
        const length = this.pauses.lengthFor(line) ?? 0
        say(`stalls for ${length} ms`)
        this.held.set(lane, yielding)
        letTimePass(length)
        break
      }
      case 'drop-before':
        say(`disconnected: ${subject} is lost`)
        this.drop(line)
        break
      case 'drop-after':
        this.network.advance(lane)
        say('disconnected: the reply is lost')
        this.drop(line)
    }
    return 'server'
  }

  private drop(line: Line): void {
    this.dropped.add(line)
    this.network.drop(line)
  }
}
