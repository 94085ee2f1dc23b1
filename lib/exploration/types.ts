/**
 * With `'disconnect'`, a connection can drop just before or just after a command. With `'pause'`, a client can stall
 * before a command until a key expires.
 */
export type ExploreFault = 'disconnect' | 'pause'

/** The options of `explore`. */
export interface ExploreOptions {
  /** The most schedules to try. By default the search ends after 1,000, or after two seconds if that comes first. */
  readonly runs?: number
  /** The same seed gives the same schedules, in the same order. The default is 1. */
  readonly seed?: number
  /** What may happen besides delays. The default is nothing. */
  readonly faults?: readonly ExploreFault[]
  /** The most departures from the plain order in one run. The default is 3. */
  readonly departures?: number
  /** For how many milliseconds of the body's own timers, in one run, messages may be held back. The default is 45. */
  readonly maxDelay?: number
  /** A run fails after this many real milliseconds, or after a third of them with nothing to wait for. The default is 3,000. */
  readonly timeout?: number
  /** The `replay` of an earlier failure. Only that schedule is run. */
  readonly replay?: string
}

/** What `explore` resolves to when no run has failed. */
export interface ExploreResult {
  /** How many schedules were tried. */
  readonly runs: number
  /** Whether those were all that `departures` allows. */
  readonly isExhaustive: boolean
}

/** What `explore` rejects with. Its `cause` is what the body threw, if it did. */
export interface ExploreError extends Error {
  /** Tells this error from others. */
  readonly name: 'ExploreError'
  /** As the option of this name, it repeats the run. */
  readonly replay: string
  /** The seed of the search that found it. */
  readonly seed: number
  /** How many schedules were tried, up to the first that failed. */
  readonly runs: number
}
