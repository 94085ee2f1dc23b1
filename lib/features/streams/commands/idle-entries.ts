// XREADGROUP's CLAIM, which hands out pending entries that have been idle for long enough ahead of new ones.
import type { Reply } from '../../../protocol/reply'
import type { Consumer, ConsumerGroup, PendingEntry } from '../value/group'
import { formatId, MAX_ID, MIN_ID } from '../value/id'
import type { StreamEntry } from '../value/node'
import { addToCounter } from '../value/progress'
import type { StreamValue } from '../value/stream'
import type { GroupAccess } from './group-access'

/** With CLAIM, an entry also tells how long it has been idle, and how often it was delivered before. */
export const newEntryReply = ({ id, fields }: StreamEntry): Reply => [formatId(id), fields, 0, 0]

/** Those last delivered by `time`, the longest idle first. One whose entry has been deleted stays with its consumer. */
function pendingSince(stream: StreamValue, group: ConsumerGroup, time: number): PendingEntry[] {
  return group.pending
    .range(MIN_ID, MAX_ID, Infinity, ({ id, deliveredAt }) => deliveredAt <= time && stream.get(id) !== undefined)
    .sort((a, b) => a.deliveredAt - b.deliveredAt)
}

export function claimIdle(
  access: GroupAccess,
  consumer: Consumer,
  minIdle: number,
  limit: number,
  now: number,
): Reply[] {
  const { stream, group } = access
  const idle = pendingSince(stream, group, now - minIdle).slice(0, limit)
  return idle.map(({ id, deliveredAt, deliveryCount }) => {
    access.propagatePending(group.assign(id, consumer, now, addToCounter(deliveryCount, 1)))
    access.countChange()
    consumer.activeAt = now
    return [formatId(id), stream.get(id)!.fields, now - deliveredAt, deliveryCount]
  })
}

/** When the first of the group's pending entries can be claimed. Infinity if there is none. */
export function nextClaimAt(stream: StreamValue, group: ConsumerGroup, minIdle: number): number {
  return (pendingSince(stream, group, Infinity)[0]?.deliveredAt ?? Infinity) + minIdle
}
