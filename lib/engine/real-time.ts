// Time and scheduling that fake timers do not reach. Jest and Vitest replace the globals, including
// `process.nextTick` and `queueMicrotask`, but neither these modules' objects nor promises.
import { performance } from 'node:perf_hooks'
import { clearTimeout, setTimeout } from 'node:timers'
import { scheduler } from 'node:timers/promises'
import { runInThisContext } from 'node:vm'

const resolved = Promise.resolve()

/** Monotonic milliseconds, with a fraction. */
export const realMilliseconds: () => number = performance.now.bind(performance)

export const realEpochMilliseconds = (): number => Math.floor(performance.timeOrigin + realMilliseconds())

export const realTimers = { setTimeout, clearTimeout }

/** Jest gives each test file a copy of `process`. A fake function has a `clock`. */
const { nextTick } = runInThisContext('process') as NodeJS.Process
const onTick = 'clock' in nextTick ? onMicrotask : nextTick

/** Runs `task` once the microtasks that are pending, and all that they cause, have run. */
export function afterMicrotasks(task: () => void): void {
  onMicrotask(() => onTick(task))
}

export function onMicrotask(task: () => void): void {
  void resolved.then(task)
}

/** Runs `task` after the event loop has had a turn for timers and I/O. */
export function onNextTurn(task: () => void): void {
  void scheduler.yield().then(task)
}

/** Stops the whole thread, without using the processor. */
export function sleepBlocking(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}
