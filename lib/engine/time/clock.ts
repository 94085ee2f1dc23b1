import type { TimeSource } from '../../runtime/environment'

/** Where a clock has been put. */
export interface ClockSetting {
  readonly offset: number
  readonly frozenAt: number | undefined
}

export const INITIAL_CLOCK: ClockSetting = { offset: 0, frozenAt: undefined }

/** A server's time: the date that its program sees, plus an offset. */
export class Clock {
  /** Each is called by `announceMove`. The servers of a cluster or sentinel group share one clock. */
  readonly listeners: (() => void)[] = []
  /** False where the server keeps real time, as a real one would, whatever a test does to `Date` and the timers. */
  followsFakeTimers = true
  /** The sum of the jumps in which no time passed, up to the last reading. What is pending must jump too. */
  skew = 0
  private offset = 0
  private frozenAt: number | undefined = undefined
  private sourceSkew: number

  constructor(private readonly source: TimeSource) {
    this.sourceSkew = source.skew
  }

  get isFrozen(): boolean {
    return this.frozenAt !== undefined
  }

  get setting(): ClockSetting {
    return { offset: this.offset, frozenAt: this.frozenAt }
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
    this.offset = this.now() - this.base()
    this.frozenAt = undefined
  }

  /** A jump. */
  followFakeTimers(follows: boolean): void {
    if (follows === this.followsFakeTimers) return
    const ahead = this.readSource() - this.source.readReal()
    if (!this.isFrozen) this.skew += follows ? ahead : -ahead
    this.followsFakeTimers = follows
  }

  /** A jump. */
  restore({ offset, frozenAt }: ClockSetting): void {
    const base = this.base()
    this.skew += (frozenAt ?? base + offset) - (this.frozenAt ?? base + this.offset)
    this.offset = offset
    this.frozenAt = frozenAt
  }

  /** Follows a change by hand, so that what has fallen due happens now. */
  announceMove(): void {
    for (const listener of this.listeners) listener()
  }

  private base(): number {
    return this.followsFakeTimers ? this.readSource() : this.source.readReal()
  }

  private readSource(): number {
    const time = this.source.read()
    if (this.followsFakeTimers && !this.isFrozen) this.skew += this.source.skew - this.sourceSkew
    this.sourceSkew = this.source.skew
    return time
  }
}
