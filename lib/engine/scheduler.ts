import { type Deadline, DeadlineHeap } from '../structures/deadline-heap'
import type { Engine } from './engine'
import { realMilliseconds, realTimers } from './real-time'

export interface Alarm extends Deadline {
  dueAt: number
  readonly ring: () => void
}

const MAX_TIMER_DELAY = 2 ** 31 - 1
/** A program that waits for an `expired` event is kept alive for a TTL this short, and no longer. */
const AWAITED_EXPIRY_MS = 5000

interface ArmedTimer {
  readonly dueAt: number
  readonly holdsProcess: boolean
  readonly createdBy: typeof setTimeout
  readonly cancel: () => void
}

/**
 * Everything that happens at a time: key expiry, and alarms such as blocking timeouts. What is due
 * runs, in order, before any command. One timer covers the gaps between commands, and only while
 * someone could notice: a TTL alone sets none, so `jest.runAllTimers()` does not expire keys.
 */
export class Scheduler {
  /** No alarm or expiry is due before this. */
  nextDueAt = Infinity
  private expiresActively = true
  private readonly alarms = new DeadlineHeap<Alarm>()
  private readonly backgroundAlarms = new Set<Alarm>()
  private timer: ArmedTimer | undefined = undefined

  constructor(private readonly engine: Engine) {}

  /** Calls `ring` once the server's clock reaches `dueAt`. A pending alarm keeps the process alive. */
  setAlarm(dueAt: number, ring: () => void): Alarm {
    const alarm = { dueAt, ring, heapIndex: -1 }
    this.alarms.add(alarm)
    this.expect(dueAt)
    return alarm
  }

  /** Like `setAlarm`, but the process may end while it is pending. */
  setBackgroundAlarm(dueAt: number, ring: () => void): Alarm {
    const alarm = this.setAlarm(dueAt, ring)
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
      } else {
        const alarm = this.alarms.first!
        this.cancel(alarm)
        alarm.ring()
      }
      engine.settle()
    }
    engine.now = now
    engine.observers.noteLatency('expire-cycle', expiryMilliseconds)
  }

  /** Brings the timer in line with what is pending, and with the timer functions now in force. */
  arm(): void {
    if (this.nextDueAt === Infinity && !this.timer) return
    const { engine } = this
    const expiryAt = engine.isExpiryObserved ? this.nextExpiryAt() : Infinity
    const dueAt = engine.clock.isFrozen ? Infinity : Math.min(expiryAt, this.alarms.nextDueAt)
    if (dueAt === Infinity) return this.disarm()

    // Jest keeps its own process alive during a test, and reports any handle left after one.
    const isAwaited = expiryAt - engine.now <= AWAITED_EXPIRY_MS && process.env.JEST_WORKER_ID === undefined
    const holdsProcess = this.alarms.size > this.backgroundAlarms.size || isAwaited
    const { timer } = this
    const { setTimeout: start, clearTimeout: clear } = engine.clock.followsFakeTimers ? globalThis : realTimers
    if (timer?.dueAt === dueAt && timer.holdsProcess === holdsProcess && timer.createdBy === start) return

    this.disarm()
    const handle = start(
      () => {
        this.timer = undefined
        engine.catchUp()
      },
      Math.min(Math.max(dueAt - engine.clock.now(), 0), MAX_TIMER_DELAY),
    )
    // Under jsdom a timer is a number.
    if (!holdsProcess && typeof handle === 'object') handle.unref()
    this.timer = { dueAt, holdsProcess, createdBy: start, cancel: () => clear(handle) }
  }

  disarm(): void {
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
