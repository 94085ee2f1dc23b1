// What a test has done to the timers and to `Date.now`, found without using up or recording a call of its mocks.

/** The clock of @sinonjs/fake-timers, which Jest, Vitest and sinon use. */
export interface FakeClock {
  readonly now: number
  /** The time that has been advanced since it went in. Setting the date does not count. */
  hrtime?(): [seconds: number, nanoseconds: number]
}

/** The marks that mocking libraries leave on a function. */
interface Marked {
  readonly name: string
  readonly _isMockFunction?: boolean
  getMockImplementation?(): (() => unknown) | undefined
  readonly isSinonProxy?: boolean
  readonly defaultBehavior?: { readonly returnValue?: unknown; readonly fakeFn?: () => unknown } | null
}

export type DateNow = (() => unknown) & Marked

/** Of the fakes of @sinonjs/fake-timers, Bun and node:test. */
const isFakeTimer = (timer: Marked): boolean => 'clock' in timer || timer.name.startsWith('bound #')

/** A spy on one timer function is no fake. Jest's legacy fakes are mocks of them all. */
export function areTimersFaked(): boolean {
  const [start, clear]: Marked[] = [setTimeout, clearTimeout]
  return isFakeTimer(start) || isFakeTimer(clear) || (start._isMockFunction === true && clear._isMockFunction === true)
}

/** Whether what is given to `setImmediate` and `process.nextTick` runs by itself. jsdom has no `setImmediate`. */
export function areImmediatesReal(): boolean {
  if (typeof setImmediate !== 'function' || isFakeTimer(setImmediate) || isFakeTimer(process.nextTick)) return false
  return !((setImmediate as Marked)._isMockFunction && areTimersFaked())
}

export function isNativeNow(now: DateNow | undefined): now is () => number {
  return now?.name === 'now' && Function.prototype.toString.call(now).includes('[native code]')
}

/** The time that a replaced `Date.now` stands at. A mock that was emptied, or has only answers for once, has none. */
export function timeOf(now: DateNow | undefined): number | undefined {
  let time: unknown
  if (now?._isMockFunction) time = now.getMockImplementation?.()?.call(Date)
  else if (now?.isSinonProxy) time = now.defaultBehavior?.fakeFn?.() ?? now.defaultBehavior?.returnValue
  else time = now?.call(Date)
  const milliseconds = Math.floor(Number(time ?? NaN))
  return Number.isSafeInteger(milliseconds) ? milliseconds : undefined
}

/** The milliseconds by which a fake clock has been advanced. */
export function ticksOf(clock: FakeClock | undefined): number {
  const [seconds, nanoseconds] = clock?.hrtime?.() ?? [0, 0]
  return Math.floor(seconds * 1000 + nanoseconds / 1e6)
}
