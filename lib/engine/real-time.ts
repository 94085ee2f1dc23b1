// Time and scheduling that fake timers do not reach. Jest and Vitest replace the globals, including
// `process.nextTick` and `queueMicrotask`, but neither these modules' objects nor promises.
import { performance } from 'node:perf_hooks'
import { scheduler } from 'node:timers/promises'

const resolved = Promise.resolve()

/** Monotonic milliseconds, with a fraction. */
export const realMilliseconds: () => number = performance.now.bind(performance)

export function onMicrotask(task: () => void): void {
  void resolved.then(task)
}

/** Runs `task` after the event loop has had a turn for timers and I/O. */
export function onNextTurn(task: () => void): void {
  void scheduler.yield().then(task)
}
