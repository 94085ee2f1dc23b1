import type { Engine } from './engine'
import { realEpochMilliseconds } from './real-time'

/** A server's time: `Date.now()`, looked up at each call so that fake timers apply, plus an offset. */
export class Clock {
  /** The servers of a cluster or sentinel group share one clock. */
  readonly engines: Engine[] = []
  /** False where the server keeps real time, as a real one would, whatever a test does to `Date` and the timers. */
  followsFakeTimers = true
  private offset = 0
  private frozenAt: number | undefined = undefined

  get isFrozen(): boolean {
    return this.frozenAt !== undefined
  }

  now(): number {
    return this.frozenAt ?? this.base() + this.offset
  }

  set(time: number): void {
    if (this.isFrozen) this.frozenAt = time
    else this.offset = time - this.base()
  }

  shift(milliseconds: number): void {
    if (this.frozenAt === undefined) this.offset += milliseconds
    else this.frozenAt += milliseconds
  }

  freeze(): void {
    this.frozenAt = this.now()
  }

  resume(): void {
    const time = this.now()
    this.frozenAt = undefined
    this.set(time)
  }

  reset(): void {
    this.offset = 0
    this.frozenAt = undefined
  }

  private base(): number {
    return this.followsFakeTimers ? Date.now() : realEpochMilliseconds()
  }
}
