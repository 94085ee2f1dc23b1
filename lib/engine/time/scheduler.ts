import type { Counters } from '../../diagnostics/counters'
import type { Environment, Watched } from '../../runtime/environment'
import { realMilliseconds, realTimers } from '../../runtime/real-time'
import { type Deadline, DeadlineHeap } from '../../structures/deadline-heap'
import type { Clock } from './clock'

export interface Alarm extends Deadline {
  dueAt: number
  /** For a wait on real timers: when it ends in real time, even if a faked `Date` stands still. Otherwise Infinity. */
  realDueAt: number
  readonly ring: () => void
}

/** Timers and `Date` round differently. While neither is faked, this lets the clock decide. */
const REAL_DEADLINE_SLACK_MS = 2
/** A wait that nothing has touched for this long belongs to a test that is over. */
const MAX_WATCH_MS = 60_000
const MAX_TIMER_DELAY = 2 ** 31 - 1
/** A program that waits for an `expired` event is kept alive for a TTL this short, and no longer. */
const AWAITED_EXPIRY_MS = 5000

/** The keys of one database, as far as they expire. */
interface Expiring {
  readonly nextExpiryAt: number
  expireDue(): void
}

export interface SchedulerHost {
  readonly environment: Environment
  readonly clock: Clock
  readonly counters: Counters
  readonly databases: readonly Expiring[]
  readonly observers: { noteLatency(event: string, milliseconds: number): void }
  now: number
  readonly isInUnit: boolean
  readonly isExpiryObserved: boolean
  readonly keepsExpiredKeys: boolean
  atomically(work: () => void): void
  settle(): void
}

interface ArmedTimer {
  readonly dueAt: number
  /** The time on the clock at which it should fire, which is earlier than `dueAt` if that is very far off. */
  readonly firesAt: number
  /** The clock's, as it was armed. */
  readonly skew: number
  /** In real time. */
  readonly armedAt: number
  readonly isFake: boolean
  readonly holdsProcess: boolean
  readonly createdBy: typeof setTimeout
  readonly cancel: () => void
}

/**
 * Everything that happens at a time: key expiry, and alarms such as blocking timeouts. What is due
 * runs, in order, before any command. One timer covers the gaps between commands, and only while
 * someone could notice: a TTL alone sets none, so running all of a test's fake timers expires no key.
 */
export class Scheduler implements Watched {
  /** No alarm or expiry is due before this. */
  nextDueAt = Infinity
  expiresActively = true
  private readonly alarms = new DeadlineHeap<Alarm>()
  private readonly backgroundAlarms = new Set<Alarm>()
  private timer: ArmedTimer | undefined = undefined

  constructor(private readonly engine: SchedulerHost) {}

  get needsProcess(): boolean {
    return this.timer !== undefined && this.timer.isFake && this.timer.holdsProcess && this.hasRealDeadline
  }

  /** Whether someone waits for an alarm. */
  get hasWaits(): boolean {
    return this.alarms.size > this.backgroundAlarms.size
  }

  /** Calls `ring` once the server's clock reaches `dueAt`. A pending alarm keeps the process alive. */
  setAlarm(dueAt: number, ring: () => void): Alarm {
    return this.add({ dueAt, realDueAt: this.realDeadlineFor(dueAt), ring, heapIndex: -1 })
  }

  /** Like `setAlarm`, but nobody waits for it: it follows the clock alone, and the process may end first. */
  setBackgroundAlarm(dueAt: number, ring: () => void): Alarm {
    const alarm = this.add({ dueAt, realDueAt: Infinity, ring, heapIndex: -1 })
    this.backgroundAlarms.add(alarm)
    return alarm
  }

  cancel(alarm: Alarm): void {
    this.backgroundAlarms.delete(alarm)
    this.alarms.remove(alarm)
  }

  /** Keeps each alarm as far off as it was, when the clock has been put back or forward. */
  postponeAlarms(milliseconds: number): void {
    for (const alarm of this.alarms.items) alarm.dueAt += milliseconds
    this.expect(-Infinity)
  }

  /** After the clock has been put somewhere, what is left of each wait is what the clock says. */
  restartTimers(): void {
    for (const alarm of this.alarms.items) alarm.realDueAt = Infinity
    this.disarm()
    this.check()
  }

  /** Runs what is due, by the clock or in real time, and moves to the timers now in force. */
  check(): boolean {
    const { engine } = this
    if (engine.environment.isOver()) return false
    if (engine.isInUnit) return true
    engine.atomically(() => {
      const waits = this.alarms.items.filter((alarm) => !this.backgroundAlarms.has(alarm))
      for (const alarm of waits.sort((a, b) => a.dueAt - b.dueAt)) {
        if (alarm.realDueAt === Infinity) alarm.realDueAt = this.realDeadlineFor(alarm.dueAt)
        else if (alarm.realDueAt <= realMilliseconds() && alarm.heapIndex >= 0) this.ring(alarm)
      }
    })
    return this.timer !== undefined && (this.hasRealDeadline || realMilliseconds() - this.timer.armedAt < MAX_WATCH_MS)
  }

  /** Notes that something will fall due. */
  expect(dueAt: number): void {
    if (dueAt < this.nextDueAt) this.nextDueAt = dueAt
  }

  /** With active expiry off, a key past its TTL stays until a command looks it up. */
  setActiveExpiry(enabled: boolean): void {
    this.expiresActively = enabled
    this.expect(-Infinity)
  }

  /** Runs what is due at `now`. While each item runs, the engine's time is that item's due time. */
  runDue(now: number): void {
    const { engine } = this
    let expiryMilliseconds = 0
    for (;;) {
      const expiryAt = this.nextExpiryAt()
      this.nextDueAt = Math.min(expiryAt, this.alarms.nextDueAt)
      if (this.nextDueAt > now) break
      engine.now = this.nextDueAt
      if (expiryAt === engine.now) {
        const startedAt = realMilliseconds()
        for (const db of engine.databases) db.expireDue()
        expiryMilliseconds += realMilliseconds() - startedAt
      } else this.ring(this.alarms.first!)
      engine.settle()
    }
    engine.now = now
    engine.counters.expiryMilliseconds += expiryMilliseconds
    engine.observers.noteLatency('expire-cycle', expiryMilliseconds)
  }

  /** Brings the timer in line with what is pending, and with the timer functions now in force. */
  arm(): void {
    if (this.nextDueAt === Infinity && !this.timer) return
    const { engine } = this
    const expiryAt = engine.isExpiryObserved ? this.nextExpiryAt() : Infinity
    const dueAt = engine.clock.isFrozen ? Infinity : Math.min(expiryAt, this.alarms.nextDueAt)
    if (dueAt === Infinity) return this.disarm()

    const { environment } = engine
    const isAwaited = this.hasWaits || expiryAt - engine.now <= AWAITED_EXPIRY_MS
    const holdsProcess = isAwaited && !environment.keepsProcessAlive
    const { timer } = this
    const { followsFakeTimers } = engine.clock
    const { setTimeout: start, clearTimeout: clear } = followsFakeTimers ? environment.timers() : realTimers
    if (timer?.dueAt === dueAt && timer.holdsProcess === holdsProcess && timer.createdBy === start) return
    this.disarm()
    const now = engine.clock.now()
    const delay = Math.min(Math.max(dueAt - now, 0), MAX_TIMER_DELAY)
    const handle = start(() => this.onTimer(), delay)
    // Under jsdom a timer is a number.
    if (!holdsProcess && typeof handle === 'object') handle.unref()
    this.timer = {
      dueAt,
      firesAt: now + delay,
      skew: engine.clock.skew,
      armedAt: realMilliseconds(),
      isFake: followsFakeTimers && environment.areTimersFaked(),
      holdsProcess,
      createdBy: start,
      cancel: () => clear(handle),
    }
    if (followsFakeTimers) environment.watch(this)
  }

  private get hasRealDeadline(): boolean {
    return this.alarms.items.some(({ realDueAt }) => realDueAt < Infinity)
  }

  private add(alarm: Alarm): Alarm {
    this.alarms.add(alarm)
    this.expect(alarm.dueAt)
    return alarm
  }

  private ring(alarm: Alarm): void {
    this.cancel(alarm)
    alarm.ring()
  }

  private realDeadlineFor(dueAt: number): number {
    const { clock, environment, now } = this.engine
    if (clock.isFrozen || !clock.followsFakeTimers || environment.areTimersFaked()) return Infinity
    return realMilliseconds() + dueAt - now + REAL_DEADLINE_SLACK_MS
  }

  private onTimer(): void {
    const { engine, timer } = this
    this.timer = undefined
    // Fake timers can be advanced while `Date` is real or pinned. The waits have had their time all the same.
    if (timer?.isFake && !engine.environment.isOver()) {
      const now = engine.clock.now()
      const shortfall = timer.firesAt + (engine.clock.skew - timer.skew) - now
      if (shortfall > 0) this.postponeAlarms(-shortfall)
    }
    this.check()
  }

  private disarm(): void {
    this.timer?.cancel()
    this.timer = undefined
  }

  private nextExpiryAt(): number {
    if (!this.expiresActively || this.engine.keepsExpiredKeys) return Infinity
    let earliest = Infinity
    for (const db of this.engine.databases) earliest = Math.min(earliest, db.nextExpiryAt)
    return earliest
  }
}
