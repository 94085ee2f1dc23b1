import { noSuchKey, subcommandSyntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { record, type Reply } from '../../../protocol/reply'
import { type Consumer, type ConsumerGroup, sortedByName } from '../value/group'
import { formatId, MAX_ID, MIN_ID } from '../value/id'
import { lagOf } from '../value/progress'
import { StreamValue } from '../value/stream'
import { existingGroup } from './groups'
import { entryReply } from './replies'

const DEFAULT_FULL_COUNT = 10

function readStream(call: Call, key: string): StreamValue {
  const stream = call.db.read(key, StreamValue)
  if (!stream) throw noSuchKey()
  return stream
}

function overview(stream: StreamValue): Record<string, Reply> {
  return {
    length: stream.size,
    'radix-tree-keys': stream.nodes.size,
    'radix-tree-nodes': stream.radixTreeSize,
    'last-generated-id': formatId(stream.lastId),
    'max-deleted-entry-id': formatId(stream.maxDeletedId),
    'entries-added': stream.entriesAdded,
    'recorded-first-entry-id': formatId(stream.firstId),
  }
}

function progress(stream: StreamValue, group: ConsumerGroup): Record<string, Reply> {
  return {
    'last-delivered-id': formatId(group.lastDeliveredId),
    'entries-read': group.entriesRead ?? null,
    lag: lagOf(stream, group) ?? null,
  }
}

function fullConsumer({ name, seenAt, activeAt, pending }: Consumer, limit: number): Reply {
  return record({
    name,
    'seen-time': seenAt,
    'active-time': activeAt,
    'pel-count': pending.size,
    pending: pending
      .range(MIN_ID, MAX_ID, limit)
      .map((entry) => [formatId(entry.id), entry.deliveredAt, entry.deliveryCount]),
  })
}

function fullGroup(stream: StreamValue, group: ConsumerGroup, limit: number): Reply {
  return record({
    name: group.name,
    ...progress(stream, group),
    'pel-count': group.pending.size,
    pending: group.pending
      .range(MIN_ID, MAX_ID, limit)
      .map((entry) => [formatId(entry.id), entry.consumer.name, entry.deliveredAt, entry.deliveryCount]),
    consumers: sortedByName(group.consumers).map((consumer) => fullConsumer(consumer, limit)),
  })
}

/** Reads `FULL [COUNT n]`, and returns the most items that each list may show. */
function readFullLimit(call: Call): number {
  if (!call.accept('full')) throw subcommandSyntaxError(call.argv)
  if (!call.hasMore) return DEFAULT_FULL_COUNT
  if (call.remaining !== 2 || !call.accept('count')) throw subcommandSyntaxError(call.argv)
  const count = call.integer()
  return count < 0 ? DEFAULT_FULL_COUNT : count || Infinity
}

export const infoHandlers: Handlers = {
  'xinfo|stream'(call) {
    const stream = readStream(call, call.next())
    if (call.hasMore) {
      const limit = readFullLimit(call)
      return record({
        ...overview(stream),
        entries: stream.range(MIN_ID, MAX_ID, limit).map(entryReply),
        groups: sortedByName(stream.groups).map((group) => fullGroup(stream, group, limit)),
      })
    }
    const { firstEntry, lastEntry } = stream
    return record({
      ...overview(stream),
      groups: stream.groups.size,
      'first-entry': firstEntry ? entryReply(firstEntry) : null,
      'last-entry': lastEntry ? entryReply(lastEntry) : null,
    })
  },

  'xinfo|groups'(call) {
    const stream = readStream(call, call.next())
    return sortedByName(stream.groups).map((group) =>
      record({
        name: group.name,
        consumers: group.consumers.size,
        pending: group.pending.size,
        ...progress(stream, group),
      }),
    )
  },

  'xinfo|consumers'(call) {
    const [key, groupName] = call.take(2)
    const { consumers } = existingGroup(readStream(call, key), key, groupName)
    return sortedByName(consumers).map(({ name, pending, seenAt, activeAt }) =>
      record({
        name,
        pending: pending.size,
        idle: Math.max(call.now - seenAt, 0),
        inactive: activeAt === -1 ? -1 : call.now - activeAt,
      }),
    )
  },
}
