import { types } from 'node:util'
import type { Clock } from '../engine/time/clock'
import { checkDuration, wrongArgument } from './checks'

/** The server's time. It follows `Date.now()`, real or faked, from wherever it was last put. */
export class ServerClock {
  readonly #clock: Clock

  /** @internal */
  constructor(clock: Clock) {
    this.#clock = clock
  }

  /** In milliseconds since the epoch. */
  now(): number {
    return this.#clock.now()
  }

  /** Moves time on. What falls due on the way happens, in order, before this returns. */
  advance(milliseconds: number): void {
    this.#clock.shift(Math.round(checkDuration('the argument of clock.advance()', milliseconds)))
    this.#clock.announceMove()
  }

  /** Moves to a time, later or earlier. As on a real server, TTLs stay at the dates that they were given. */
  set(time: Date | number): void {
    const milliseconds = types.isDate(time) ? time.getTime() : time
    if (!Number.isSafeInteger(milliseconds) || milliseconds < 0) {
      throw wrongArgument('the argument of clock.set()', 'a Date or whole milliseconds, from 1970 on', time)
    }
    this.#clock.set(milliseconds)
    this.#clock.announceMove()
  }

  /** Stops time, but for `advance` and `set`. */
  freeze(): void {
    this.#clock.freeze()
    this.#clock.announceMove()
  }

  /** Lets time run again from where it stands. */
  resume(): void {
    this.#clock.resume()
    this.#clock.announceMove()
  }

  /**
   * Keeps real time whatever a test does to `Date` and the timers, as a real Redis would. It suits tests
   * that were written against one. The choice outlasts a reset; pass `false` to undo it.
   */
  ignoreFakeTimers(ignores = true): void {
    if (typeof ignores !== 'boolean')
      throw wrongArgument('the argument of clock.ignoreFakeTimers()', 'a boolean', ignores)
    this.#clock.followFakeTimers(!ignores)
    this.#clock.announceMove()
  }
}
