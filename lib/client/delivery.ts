// When a socket's events happen. None of it needs a timer, so it works under fake ones.
import { afterMicrotasks, onMicrotask, onNextTurn } from '../engine/real-time'

/** After this many deliveries, start to check whether the event loop is still turning. */
const WATCH_AFTER = 100
/** After this many without a turn, wait for one. */
const YIELD_AFTER = 1000

interface Delivery {
  readonly socketId: number
  readonly task: () => void
}

let queue: Delivery[] = []
let next = 0
let lastSocketId = -1
let sinceLastTurn = 0
let isAwaitingTurn = false

function onTurn(): void {
  sinceLastTurn = 0
  if (!isAwaitingTurn) return
  isAwaitingTurn = false
  deliverNext()
}

function count(): void {
  if (++sinceLastTurn === WATCH_AFTER) onNextTurn(onTurn)
}

function deliverNext(): void {
  isAwaitingTurn = sinceLastTurn >= YIELD_AFTER
  if (isAwaitingTurn) return
  count()
  const { socketId, task } = queue[next++]
  if (2 * next >= queue.length) [queue, next] = [queue.slice(next), 0]
  if (queue.length > 0) afterMicrotasks(deliverNext)
  lastSocketId = socketId
  task()
}

/**
 * Runs `task` later, in order. As with real sockets, all that follows from one client's reply has run
 * before another client gets one, so a worker cannot overtake the code after `await queue.add()`. A
 * client that has the floor to itself is answered on a microtask, which is faster. Either way a loop of
 * awaited commands would starve timers and I/O, so after a while its next reply waits for a turn.
 */
export function deliver(socketId: number, task: () => void): void {
  if (socketId === lastSocketId && queue.length === 0 && sinceLastTurn < YIELD_AFTER) {
    count()
    onMicrotask(task)
  } else if (queue.push({ socketId, task }) === 1) afterMicrotasks(deliverNext)
}
