import { error } from '../../../engine/errors'
import type { Traits } from '../../../engine/traits'
import { beforeNul } from '../../../protocol/bytes'
import { UINT64_MAX } from '../../../structures/numbers'
import { MAX_ID, MIN_ID, nextId, parseUint64, previousId, type StreamId, type Uint64 } from '../value/id'

const LONGEST_ID = 127

/** `ms-seq`, or `ms` alone, which takes `defaultSeq`. */
export function parseId(argument: string, defaultSeq: Uint64 = 0): StreamId | undefined {
  if (argument.length > LONGEST_ID) return undefined
  const text = beforeNul(argument, LONGEST_ID)
  const dash = text.indexOf('-')
  const ms = parseUint64(dash < 0 ? text : text.slice(0, dash))
  const seq = dash < 0 ? defaultSeq : parseUint64(text.slice(dash + 1))
  return ms === undefined || seq === undefined ? undefined : { ms, seq }
}

export function toId(text: string, defaultSeq?: Uint64): StreamId {
  const id = parseId(text, defaultSeq)
  if (!id) throw error('Invalid stream ID specified as stream command argument')
  return id
}

/** Also takes `-` and `+`. */
export function toIdOrExtreme(text: string, defaultSeq?: Uint64): StreamId {
  return text === '-' ? MIN_ID : text === '+' ? MAX_ID : toId(text, defaultSeq)
}

const isExclusive = (text: string, traits: Traits): boolean => text[0] === '(' && !traits.streamsLackOptionsOf62

/** The first id inside an interval. `(` excludes the id that follows it. */
export function toIntervalStart(text: string, traits: Traits): StreamId {
  const id = isExclusive(text, traits) ? nextId(toId(text.slice(1))) : toIdOrExtreme(text)
  if (!id) throw error('invalid start ID for the interval')
  return id
}

/** The last id inside an interval. */
export function toIntervalEnd(text: string, traits: Traits): StreamId {
  const id = isExclusive(text, traits) ? previousId(toId(text.slice(1), UINT64_MAX)) : toIdOrExtreme(text, UINT64_MAX)
  if (!id) throw error('invalid end ID for the interval')
  return id
}
