import { realTimers } from './real-time'

/** A date, in milliseconds since the epoch, that can jump without time passing. */
export interface TimeSource {
  /** The sum of the jumps, up to the last `read`. */
  readonly skew: number
  read(): number
  readReal(): number
}

/** Something that waits on a timer, and must notice when the timers are exchanged. */
export interface Watched {
  /** Returns whether to go on watching. */
  check(): boolean
  /** It has a deadline in real time, and no real timer of its own. */
  readonly needsProcess: boolean
}

/** The program around a server, as far as it decides about time. */
export interface Environment {
  readonly time: TimeSource
  /** The timer functions that are in force now. */
  timers(): typeof realTimers
  areTimersFaked(): boolean
  watch(subject: Watched): void
  /** It keeps the process alive for as long as anyone waits, so the server's timers must not. */
  readonly keepsProcessAlive: boolean
  /** The program is over, and nothing that is pending may run. */
  isOver(): boolean
}

/** For a process in which nothing is faked. */
export const plainEnvironment: Environment = {
  time: { skew: 0, read: () => Date.now(), readReal: () => Date.now() },
  timers: () => realTimers,
  areTimersFaked: () => false,
  watch: () => undefined,
  keepsProcessAlive: false,
  isOver: () => false,
}
