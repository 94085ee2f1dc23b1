import type { TimeSource } from './environment'
import { type DateNow, type FakeClock, isNativeNow, ticksOf, timeOf } from './fakes'
import { realEpochMilliseconds } from './real-time'

/** A reading of a faked `Date`. */
interface Fake {
  readonly now: DateNow | undefined
  readonly clock: FakeClock | undefined
  readonly time: number
  readonly ticks: number
}

function readFake(now: DateNow | undefined, clock: FakeClock | undefined): Fake | undefined {
  const time = timeOf(now) ?? clock?.now
  return time === undefined ? undefined : { now, clock, time, ticks: ticksOf(clock) }
}

/** A spy may come and go on top of one fake clock. */
const isSameFake = (a: Fake, b: Fake): boolean => (a.clock ?? a.now) === (b.clock ?? b.now)

/** How far a test has moved its fake forwards. Setting it back moves nothing. */
const moveBetween = (from: Fake, to: Fake): number => Math.max(to.time - from.time, to.ticks - from.ticks, 0)

/**
 * The date as the test sees it, real or faked. It tells apart time that passes from a jump of the date:
 * fakes that go in at an earlier date, are set back or come out make a jump, in which no time passes.
 */
export class TestTime implements TimeSource {
  /** The sum of the jumps so far, in milliseconds. */
  skew = 0
  private nativeNow: (() => number) | undefined = undefined
  private fake: Fake | undefined = undefined
  private realTime = this.readReal()

  /** In milliseconds since the epoch. */
  read(): number {
    const now = Date.now as DateNow | undefined
    if (now !== this.nativeNow && isNativeNow(now)) this.nativeNow = now
    const isNative = now !== undefined && now === this.nativeNow
    const fake = isNative ? undefined : readFake(now, (Date as { clock?: FakeClock }).clock)
    const realTime = this.readReal()
    const time = fake?.time ?? realTime
    if (fake || this.fake) this.skew += time - (this.fake?.time ?? this.realTime) - this.timePassed(fake, realTime)
    this.fake = fake
    this.realTime = realTime
    return time
  }

  readReal(): number {
    return this.nativeNow ? this.nativeNow() : realEpochMilliseconds()
  }

  /** Since the last reading. */
  private timePassed(fake: Fake | undefined, realTime: number): number {
    const previous = this.fake
    if (previous && fake && isSameFake(previous, fake)) return moveBetween(previous, fake)
    const reallyPassed = Math.max(realTime - this.realTime, 0)
    if (!previous) {
      const wentInEarlier = fake!.time - fake!.ticks < this.realTime
      return wentInEarlier ? reallyPassed + fake!.ticks : fake!.time - this.realTime
    }
    // A fake that has come out still tells where the test left it.
    const last = readFake(previous.now, previous.clock) ?? previous
    const beforeItCameOut = moveBetween(previous, last)
    if (!fake) return Math.max(beforeItCameOut, reallyPassed)
    return beforeItCameOut + Math.max(fake.time - Math.max(realTime, last.time), fake.ticks)
  }
}
