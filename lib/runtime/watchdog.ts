import type { Watched } from './environment'
import { inBackground, realProcess, realTimers } from './real-time'

const POLL_MS = 20

const watched = new Set<Watched>()
let timer: NodeJS.Timeout | undefined

function poll(): void {
  realTimers.clearTimeout(timer)
  for (const each of watched) if (!each.check()) watched.delete(each)
  timer = watched.size > 0 ? inBackground(poll, POLL_MS) : undefined
  if (!timer) realProcess.off('beforeExit', poll)
  else if ([...watched].some((each) => each.needsProcess)) timer.ref()
}

/** Checks at short intervals of real time, and before the process would end. Nothing announces a change of timers. */
export function watch(subject: Watched): void {
  watched.add(subject)
  if (timer) return
  timer = inBackground(poll, POLL_MS)
  realProcess.on('beforeExit', poll)
}
