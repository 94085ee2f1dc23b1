import { error, noSuchKey, subcommandSyntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Traits } from '../../../engine/traits'
import { record, type Reply } from '../../../protocol/reply'
import { type Consumer, type ConsumerGroup, sortedByName } from '../value/group'
import { formatId, MAX_ID, MIN_ID } from '../value/id'
import type { Idempotency } from '../value/idempotency'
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

function counters(stream: StreamValue): Record<string, Reply> {
  return {
    'max-deleted-entry-id': formatId(stream.maxDeletedId),
    'entries-added': stream.entriesAdded,
    'recorded-first-entry-id': formatId(stream.firstId),
  }
}

function producers(idempotency: Idempotency, now: number): Record<string, Reply> {
  idempotency.forgetOld(now)
  return {
    'idmp-duration': idempotency.seconds,
    'idmp-maxsize': idempotency.maxSize,
    'pids-tracked': idempotency.producers.size,
    'iids-tracked': idempotency.size,
    'iids-added': idempotency.added,
    'iids-duplicates': idempotency.duplicates,
  }
}

function overview(call: Call, stream: StreamValue): Record<string, Reply> {
  return {
    length: stream.size,
    'radix-tree-keys': stream.nodes.size,
    'radix-tree-nodes': stream.radixTreeSize,
    'last-generated-id': formatId(stream.lastId),
    ...(!call.engine.traits.streamsLackCounters && counters(stream)),
    ...(stream.idempotency && producers(stream.idempotency, call.now)),
  }
}

function progress(stream: StreamValue, group: ConsumerGroup, traits: Traits): Record<string, Reply> {
  return {
    'last-delivered-id': formatId(group.lastDeliveredId),
    ...(!traits.streamsLackCounters && {
      'entries-read': group.entriesRead ?? null,
      lag: lagOf(stream, group, traits) ?? null,
    }),
  }
}

function fullConsumer({ name, seenAt, activeAt, pending }: Consumer, limit: number, traits: Traits): Reply {
  return record({
    name,
    'seen-time': seenAt,
    ...(!traits.consumersLackActiveTime && { 'active-time': activeAt }),
    'pel-count': pending.size,
    pending: pending
      .range(MIN_ID, MAX_ID, limit)
      .map((entry) => [formatId(entry.id), entry.deliveredAt, entry.deliveryCount]),
  })
}

function fullGroup(stream: StreamValue, group: ConsumerGroup, limit: number, traits: Traits): Reply {
  return record({
    name: group.name,
    ...progress(stream, group, traits),
    'pel-count': group.pending.size,
    pending: group.pending
      .range(MIN_ID, MAX_ID, limit)
      .map((entry) => [formatId(entry.id), entry.consumer.name, entry.deliveredAt, entry.deliveryCount]),
    consumers: sortedByName(group.consumers).map((consumer) => fullConsumer(consumer, limit, traits)),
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
  /** Reached only where subcommands are arguments, by one that does not fit. The key is checked first. */
  xinfo(call) {
    if (call.remaining < 2) throw error("syntax error, try 'XINFO HELP'")
    readStream(call, call.take(2)[1])
    throw subcommandSyntaxError(call.argv)
  },

  'xinfo|stream'(call) {
    const stream = readStream(call, call.next())
    if (call.hasMore) {
      const limit = readFullLimit(call)
      return record({
        ...overview(call, stream),
        entries: stream.range(MIN_ID, MAX_ID, limit).map(entryReply),
        groups: sortedByName(stream.groups).map((group) => fullGroup(stream, group, limit, call.engine.traits)),
      })
    }
    const { firstEntry, lastEntry } = stream
    return record({
      ...overview(call, stream),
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
        ...progress(stream, group, call.engine.traits),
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
        ...(!call.engine.traits.consumersLackActiveTime && { inactive: activeAt === -1 ? -1 : call.now - activeAt }),
      }),
    )
  },
}
