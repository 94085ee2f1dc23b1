import { syntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { NULL_ARRAY, type Reply } from '../../../protocol/reply'
import { type ConsumerGroup, sortedByName } from '../value/group'
import { formatId } from '../value/id'
import { StreamValue } from '../value/stream'
import { GroupAccess } from './group-access'
import { toId, toIntervalEnd, toIntervalStart } from './ids'

function summary({ pending, consumers }: ConsumerGroup): Reply {
  const { first, last } = pending
  if (!first || !last) return [0, null, null, NULL_ARRAY]
  const owners = sortedByName(consumers).filter((consumer) => consumer.pending.size > 0)
  const counts = owners.map((consumer) => [consumer.name, String(consumer.pending.size)])
  return [pending.size, formatId(first.id), formatId(last.id), counts]
}

function listing(call: Call, key: string, groupName: string): Reply {
  const { traits } = call.engine
  const takesIdle = !traits.streamsLackOptionsOf62
  if (call.remaining < 3 || call.remaining > (takesIdle ? 6 : 4)) throw syntaxError()
  const minIdle = takesIdle && call.accept('idle') ? call.integer() : 0
  const [from, to] = call.take(2)
  const limit = call.integer()
  const [start, end] = [toIntervalStart(from, traits), toIntervalEnd(to, traits)]
  const { group } = GroupAccess.open(call, key, groupName)
  const owner = call.hasMore ? group.consumers.get(call.next()) : group
  if (!owner) return []
  const { now } = call
  return owner.pending
    .range(start, end, limit, (entry) => minIdle === 0 || now - entry.deliveredAt >= minIdle)
    .map((entry) => [
      formatId(entry.id),
      entry.consumer.name,
      Math.max(now - entry.deliveredAt, 0),
      entry.deliveryCount,
    ])
}

export const pendingHandlers: Handlers = {
  xack(call) {
    const [key, groupName] = call.take(2)
    const group = call.db.read(key, StreamValue)?.groups.get(groupName)
    if (!group) return 0
    const ids = call.rest().map((text) => toId(text))
    const acknowledged = ids.filter((id) => group.acknowledge(id)).length
    if (acknowledged > 0) call.db.changedMetadata(key, undefined, acknowledged)
    return acknowledged
  },

  xpending(call) {
    const [key, groupName] = call.take(2)
    return call.hasMore ? listing(call, key, groupName) : summary(GroupAccess.open(call, key, groupName).group)
  },
}
