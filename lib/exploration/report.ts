import { inspect, types } from 'node:util'
import { framesOfApplication } from '../controls/transcript/sites'
import { tableOf } from '../controls/transcript/table'
import type { CallSite } from '../controls/transcripts'
import type { Plan } from './options'
import type { Failure, Outcome } from './run'
import { writeSchedule } from './schedule'
import type { ExploreError } from './types'

const MAX_ROWS = 60

const UNREPEATED =
  'The same schedule passed when it was run again. So the failure also depends on something that explore() does not ' +
  "control: the body's own I/O or randomness, real time, or state outside Redis that an earlier run left."

const CARRIED_OVER =
  'The plain order passed in the first run and fails now. So the body is random, or an earlier run left something ' +
  'outside Redis: a variable or a mock, a note that Redis has been set up, or a client that still waits. Make such ' +
  'state inside the body, or finish making it before the call.'

const STRAY_TIMER = 'A timer that one run started sent commands during a later one. Stop it before the body ends.'

function describeFailure(failure: Failure, { timeout }: Plan): string {
  if (failure.kind === 'threw') {
    const { thrown } = failure
    return types.isNativeError(thrown) ? thrown.message : `It threw ${inspect(thrown)}`
  }
  const summary =
    failure.kind === 'stuck'
      ? 'The run cannot go on.'
      : `The run did not end within its timeout of ${timeout} ms. If it is only slow, raise 'timeout'.`
  return [summary, ...failure.waits].join('\n  ')
}

function describeOrder(departures: number): string {
  if (departures === 0) return 'in the plain order'
  return `with ${departures} ${departures === 1 ? 'departure' : 'departures'} from the plain order`
}

interface Circumstances {
  readonly plan: Plan
  readonly runs: number
  /** Whether the same schedule failed again. */
  readonly repeats: boolean
  readonly hasTimerSent?: boolean
  /** Where `explore` was called. */
  readonly site: CallSite
}

export function errorFor(
  { failure, schedule, transcript }: Outcome,
  { plan, runs, repeats, hasTimerSent, site }: Circumstances,
): ExploreError {
  const replay = writeSchedule(schedule)
  let advice = repeats ? `To repeat this run, add { replay: '${replay}' } to the options of explore().` : UNREPEATED
  const isCarriedOver = runs > 1 && schedule.length === 0
  if (isCarriedOver) advice = CARRIED_OVER
  const paragraphs = [
    `The body failed in run ${runs}, ${describeOrder(schedule.length)}.`,
    describeFailure(failure!, plan),
    tableOf(transcript, MAX_ROWS),
    advice,
    ...(hasTimerSent && (isCarriedOver || !repeats) ? [STRAY_TIMER] : []),
  ]
  const error = new Error(paragraphs.join('\n\n'), failure!.kind === 'threw' ? { cause: failure!.thrown } : {})
  const stack = [`ExploreError: ${error.message}`, ...framesOfApplication(site)].join('\n')
  return Object.assign(error, { stack, name: 'ExploreError' as const, replay, seed: plan.seed, runs })
}
