// Time and scheduling that fake timers do not reach. Jest and Vitest replace the globals, including
// `process.nextTick` and `queueMicrotask`, but neither these modules' objects nor promises.
import { performance } from 'node:perf_hooks'
import { clearTimeout, setTimeout } from 'node:timers'
import { scheduler } from 'node:timers/promises'
import { runInThisContext } from 'node:vm'

const resolved = Promise.resolve()

/** Fake timers that went in before this module loaded keep the function that they replaced, on their clock. */
function unfaked<F extends object>(timer: F, name: string): F {
  return (timer as { clock?: Record<string, F | undefined> }).clock?.[`_${name}`] ?? timer
}

/** Monotonic milliseconds, with a fraction. */
export const realMilliseconds: () => number = performance.now.bind(performance)

export const realEpochMilliseconds = (): number => Math.floor(performance.timeOrigin + realMilliseconds())

export const realTimers = {
  setTimeout: unfaked(setTimeout, 'setTimeout'),
  clearTimeout: unfaked(clearTimeout, 'clearTimeout'),
}

/** Jest gives each test file a copy of `process`. */
export const realProcess = runInThisContext('process') as NodeJS.Process

const nextTick = unfaked(realProcess.nextTick, 'nextTick')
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

/** Runs `task` after real milliseconds, unless the process has nothing else to wait for. */
export function inBackground(task: () => void, milliseconds: number): NodeJS.Timeout {
  return realTimers.setTimeout(task, milliseconds).unref()
}

/** Runs `task` now. What it throws is an uncaught exception, as from a socket's event, and not the caller's. */
export function runUncaught(task: () => void): void {
  try {
    task()
  } catch (thrown) {
    onTick(() => {
      throw thrown
    })
  }
}

/** Stops the whole thread, without using the processor. */
export function sleepBlocking(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}
