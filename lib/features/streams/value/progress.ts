import type { Traits } from '../../../engine/traits'
import type { Int64 } from '../../../structures/numbers'
import type { ConsumerGroup } from './group'
import { compareIds, isMinId, type StreamId } from './id'
import type { StreamValue } from './stream'

// How far a group has read, in entries. A deletion inside the stream can make that unknown: undefined.

/** The sum, which wraps as Redis's counters do. */
export function addToCounter(counter: Int64, amount: Int64): Int64 {
  if (typeof counter === 'number' && typeof amount === 'number' && Number.isSafeInteger(counter + amount)) {
    return counter + amount
  }
  const sum = BigInt.asIntN(64, BigInt(counter) + BigInt(amount))
  return Number.isSafeInteger(Number(sum)) ? Number(sum) : sum
}

function hasGapFrom(stream: StreamValue, id: StreamId, traits: Traits): boolean {
  const { maxDeletedId } = stream
  if (stream.size === 0 || isMinId(maxDeletedId)) return false
  if (traits.lagIgnoresEarlierDeletions && compareIds(maxDeletedId, stream.firstId) < 0) return false
  return compareIds(maxDeletedId, id) >= 0
}

/** How many entries had been added up to `id`. The counters tell that only at the ends of the stream. */
export function entriesAddedUpTo(stream: StreamValue, id: StreamId, traits: Traits = {}): Int64 | undefined {
  const { entriesAdded, size, firstId } = stream
  if (entriesAdded === 0) return 0
  const fromLast = compareIds(id, stream.lastId)
  if (size === 0) return fromLast <= 0 ? entriesAdded : undefined
  if (!traits.lagIgnoresEarlierDeletions && !isMinId(id) && compareIds(id, stream.maxDeletedId) < 0) return undefined
  if (fromLast === 0) return entriesAdded
  const fromFirst = compareIds(id, firstId)
  if (fromLast > 0 || fromFirst > 0 || hasGapFrom(stream, firstId, traits)) return undefined
  return addToCounter(entriesAdded, fromFirst === 0 ? 1 - size : -size)
}

/** The group's count of entries read, unless a deletion from `id` on has spoilt it. */
function countUnlessGap(stream: StreamValue, group: ConsumerGroup, id: StreamId, traits: Traits): Int64 | undefined {
  return hasGapFrom(stream, id, traits) ? undefined : group.entriesRead
}

const isBeforeFirst = (stream: StreamValue, id: StreamId): boolean => compareIds(id, stream.firstId) < 0

/** Moves the group on to `id`, the next entry after its position. */
export function advance(stream: StreamValue, group: ConsumerGroup, id: StreamId, traits: Traits): void {
  const from = traits.lagIgnoresEarlierDeletions ? id : group.lastDeliveredId
  const read = isBeforeFirst(stream, from) ? undefined : countUnlessGap(stream, group, from, traits)
  group.entriesRead = read === undefined ? entriesAddedUpTo(stream, id, traits) : addToCounter(read, 1)
  group.lastDeliveredId = id
}

/** How many entries the group has yet to be given. */
export function lagOf(stream: StreamValue, group: ConsumerGroup, traits: Traits): Int64 | undefined {
  if (stream.entriesAdded === 0) return 0
  const position = group.lastDeliveredId
  if (!traits.lagIgnoresTrimming) {
    if (stream.size === 0) return 0
    if (isBeforeFirst(stream, position) && !hasGapFrom(stream, stream.firstId, traits)) return stream.size
  }
  const read = countUnlessGap(stream, group, position, traits) ?? entriesAddedUpTo(stream, position, traits)
  return read === undefined ? undefined : addToCounter(stream.entriesAdded, -read)
}
