import { types } from 'node:util'
import type { Engine } from '../engine/engine'
import { checkDuration, wrongArgument } from './checks'

/** The server's time. It follows `Date.now()`, real or faked, from wherever it was last put. */
export class ServerClock {
  readonly #engine: Engine

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine
  }

  /** In milliseconds since the epoch. */
  now(): number {
    return this.#engine.clock.now()
  }

  /** Moves time on. What falls due on the way happens, in order, before this returns. */
  advance(milliseconds: number): void {
    this.#engine.clock.shift(Math.round(checkDuration('the argument of clock.advance()', milliseconds)))
    this.#moved()
  }

  /** Moves to a time, later or earlier. As on a real server, TTLs stay at the dates that they were given. */
  set(time: Date | number): void {
    const milliseconds = types.isDate(time) ? time.getTime() : time
    if (!Number.isSafeInteger(milliseconds) || milliseconds < 0) {
      throw wrongArgument('the argument of clock.set()', 'a Date or whole milliseconds, from 1970 on', time)
    }
    this.#engine.clock.set(milliseconds)
    this.#moved()
  }

  /** Stops time, but for `advance` and `set`. */
  freeze(): void {
    this.#engine.clock.freeze()
    this.#moved()
  }

  /** Lets time run again from where it stands. */
  resume(): void {
    this.#engine.clock.resume()
    this.#moved()
  }

  /**
   * Keeps real time whatever a test does to `Date` and the timers, as a real Redis would. It suits tests
   * that were written against one. The choice outlasts a reset; pass `false` to undo it.
   */
  ignoreFakeTimers(ignores = true): void {
    if (typeof ignores !== 'boolean')
      throw wrongArgument('the argument of clock.ignoreFakeTimers()', 'a boolean', ignores)
    this.#engine.clock.followFakeTimers(!ignores)
    this.#moved()
  }

  #moved(): void {
    for (const engine of this.#engine.clock.engines) {
      engine.scheduler.restartTimers()
      engine.catchUp()
    }
  }
}
