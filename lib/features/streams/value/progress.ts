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

function hasGapFrom(stream: StreamValue, id: StreamId): boolean {
  return !isMinId(stream.maxDeletedId) && compareIds(stream.maxDeletedId, id) >= 0
}

/** How many entries had been added up to `id`. The counters tell that only at the ends of the stream. */
export function entriesAddedUpTo(stream: StreamValue, id: StreamId): Int64 | undefined {
  const { entriesAdded, size, firstId } = stream
  if (entriesAdded === 0) return 0
  const fromLast = compareIds(id, stream.lastId)
  if (size === 0) return fromLast <= 0 ? entriesAdded : undefined
  if (!isMinId(id) && compareIds(id, stream.maxDeletedId) < 0) return undefined
  if (fromLast === 0) return entriesAdded
  const fromFirst = compareIds(id, firstId)
  if (fromFirst > 0 || hasGapFrom(stream, firstId)) return undefined
  return addToCounter(entriesAdded, fromFirst === 0 ? 1 - size : -size)
}

function isCountReliable(stream: StreamValue, group: ConsumerGroup): group is ConsumerGroup & { entriesRead: Int64 } {
  const position = group.lastDeliveredId
  return group.entriesRead !== undefined && compareIds(position, stream.firstId) >= 0 && !hasGapFrom(stream, position)
}

/** Moves the group on to `id`, the next entry after its position. */
export function advance(stream: StreamValue, group: ConsumerGroup, id: StreamId): void {
  group.entriesRead = isCountReliable(stream, group) ? addToCounter(group.entriesRead, 1) : entriesAddedUpTo(stream, id)
  group.lastDeliveredId = id
}

/** How many entries the group has yet to be given. */
export function lagOf(stream: StreamValue, group: ConsumerGroup): Int64 | undefined {
  if (stream.entriesAdded === 0 || stream.size === 0) return 0
  const position = group.lastDeliveredId
  if (compareIds(position, stream.firstId) < 0 && !hasGapFrom(stream, stream.firstId)) return stream.size
  const read = isCountReliable(stream, group) ? group.entriesRead : entriesAddedUpTo(stream, position)
  return read === undefined ? undefined : addToCounter(stream.entriesAdded, -read)
}
