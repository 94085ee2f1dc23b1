// The departures that a run passed by, and how much each of them promises.
import { type Use, Uses } from './conflicts'
import type { Departure, DepartureKind } from './schedule'

/** A message that arrived or a wait that ended, and the departures that could have been made at it. */
export interface Passage {
  readonly message: string
  readonly kinds: readonly DepartureKind[]
  /** Empty unless it is a command. */
  readonly command: string
  readonly uses: readonly Use[]
}

export interface Opening {
  readonly departure: Departure
  /** It reorders commands that conflict, or repeats a write. */
  readonly isPromising: boolean
  /** The same for the same departure at the same command and key, whoever sends it and however often. */
  readonly likeness: string
}

export function openingsOf(passages: readonly Passage[]): Opening[] {
  const openings: Opening[] = []
  const later = new Uses()
  for (const { message, kinds, command, uses } of passages.toReversed()) {
    const rivals = later.conflictingWith(uses)
    const promise: Record<DepartureKind, boolean> = {
      delay: rivals.length > 0,
      yield: rivals.some(({ peer }) => peer !== uses[0].peer),
      release: true,
      pause: uses.length > 0,
      'drop-before': false,
      'drop-after': uses.some(({ writes }) => writes),
    }
    for (const kind of kinds) {
      // With nobody to yield to, it would be a delay.
      if (kind === 'yield' && !promise.yield) continue
      const likeness = `${kind} ${command} ${uses[0]?.key ?? ''}`
      openings.push({ departure: { kind, message }, isPromising: promise[kind], likeness })
    }
    later.add(uses)
  }
  return openings
}
