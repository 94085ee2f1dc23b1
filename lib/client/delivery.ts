import { onMicrotask, onNextTurn } from '../engine/real-time'

/** After this many deliveries, start to check whether the event loop is still turning. */
const WATCH_AFTER = 100
/** After this many without a turn, wait for one. */
const YIELD_AFTER = 1000

let sinceLastTurn = 0
let waiting: (() => void)[] = []

function onTurn(): void {
  const tasks = waiting
  waiting = []
  sinceLastTurn = 0
  for (const task of tasks) onMicrotask(task)
}

/**
 * Runs `task` on a microtask, in order, which needs no timer. A loop of awaited commands would then
 * starve timers and I/O, so once such a loop has run for a while its next reply waits a turn.
 */
export function deliver(task: () => void): void {
  if (++sinceLastTurn === WATCH_AFTER) onNextTurn(onTurn)
  if (sinceLastTurn > YIELD_AFTER) waiting.push(task)
  else onMicrotask(task)
}
