import { checkInteger, checkOptions, wrongArgument } from '../controls/checks'
import { readSchedule, type Schedule } from './schedule'
import type { ExploreFault, ExploreOptions } from './types'

const FAULTS: readonly unknown[] = ['disconnect', 'pause'] satisfies ExploreFault[]
const DEFAULT_RUNS = 1000
/** Leaves room for a stuck run inside the five seconds that runners give a test. */
const DEFAULT_SEARCH_MS = 2000
const MAX_TIMER_MS = 2 ** 31 - 1

export interface Plan extends Required<Omit<ExploreOptions, 'replay'>> {
  /** No run starts after this many real milliseconds. */
  readonly searchTime: number
  readonly replay: Schedule | undefined
}

export function planOf(options: ExploreOptions): Plan {
  const names = ['runs', 'seed', 'faults', 'departures', 'maxDelay', 'timeout', 'replay']
  checkOptions('the options of explore()', options, names)
  const { runs = DEFAULT_RUNS, seed = 1, faults = [], departures = 3, maxDelay = 45, timeout = 3000, replay } = options
  if (!Array.isArray(faults) || !faults.every((fault) => FAULTS.includes(fault))) {
    throw wrongArgument("'faults'", "an array of 'disconnect' and 'pause'", faults)
  }
  return {
    runs: checkInteger("'runs'", runs, 1),
    seed: checkInteger("'seed'", seed, -(2 ** 31), 2 ** 32 - 1),
    faults,
    departures: checkInteger("'departures'", departures, 0, 100),
    maxDelay: checkInteger("'maxDelay'", maxDelay, 0, MAX_TIMER_MS),
    timeout: checkInteger("'timeout'", timeout, 1, MAX_TIMER_MS),
    searchTime: options.runs === undefined ? DEFAULT_SEARCH_MS : Infinity,
    replay: replay === undefined ? undefined : readSchedule(replay),
  }
}
