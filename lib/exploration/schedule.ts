// A schedule is the plain order, first come first served, with a few departures from it.
import { wrongArgument } from '../controls/checks'

export type DepartureKind = 'delay' | 'yield' | 'release' | 'drop-before' | 'drop-after' | 'pause'

export interface Departure {
  readonly kind: DepartureKind
  /**
   * `B>2` is the second command of client B, and `B<2` the second time that the server sends it something. For a
   * release, `#2` is the second wait of the body's to end while a message is held.
   */
  readonly message: string
}

export type Schedule = readonly Departure[]

const PLAIN = 'plain'
const DEPARTURE = /^(delay:[A-Z]+[<>]|(yield|drop-before|drop-after|pause):[A-Z]+>|release:#)\d+$/

export function writeSchedule(schedule: Schedule): string {
  return schedule.map(({ kind, message }) => `${kind}:${message}`).join(' ') || PLAIN
}

export function readSchedule(text: unknown): Schedule {
  if (text === PLAIN) return []
  return (typeof text === 'string' ? text.trim().split(/\s+/) : ['']).map((word) => {
    if (!DEPARTURE.test(word))
      throw wrongArgument("'replay'", "the value that a failure gave, such as 'delay:A>2'", text)
    const [kind, message] = word.split(':')
    return { kind: kind as DepartureKind, message }
  })
}
