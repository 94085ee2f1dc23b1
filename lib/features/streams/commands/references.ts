import { error, syntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { compareIds, type StreamId } from '../value/id'
import { StreamValue } from '../value/stream'
import { toId } from './ids'

const POLICIES = ['keepref', 'delref', 'acked'] as const

/** What a deletion does about the groups: leave their pending entries, drop those too, or wait for every group. */
export type ReferencePolicy = (typeof POLICIES)[number]

/** The reply for each id. */
const Outcome = { missing: -1, deleted: 1, stillNeeded: 2 } as const

export const acceptPolicy = (call: Call): ReferencePolicy | undefined => POLICIES.find((word) => call.accept(word))

/** Whether a group has yet to read or to acknowledge the entry. */
function isNeeded({ groups }: StreamValue, id: StreamId): boolean {
  return [...groups.values()].some((group) => compareIds(group.lastDeliveredId, id) < 0 || group.pending.get(id))
}

/** Readies an entry for deletion. Returns false if the policy says that it must stay. */
export function release(stream: StreamValue, id: StreamId, policy: ReferencePolicy): boolean {
  if (policy === 'delref') for (const group of stream.groups.values()) group.acknowledge(id)
  return policy !== 'acked' || !isNeeded(stream, id)
}

function readDeletion(call: Call): { policy: ReferencePolicy; idTexts: string[] } {
  let policy: ReferencePolicy | undefined
  let idTexts: string[] | undefined
  while (call.hasMore) {
    if (call.remaining > 1 && call.accept('ids')) {
      const count = call.integerIn(1, Infinity, 'Number of IDs must be a positive integer')
      if (count > call.remaining) throw error('The `numids` parameter must match the number of arguments')
      idTexts = call.take(count)
    } else if (policy) throw syntaxError()
    else policy = call.choice(POLICIES)
  }
  if (!idTexts) throw syntaxError()
  return { policy: policy ?? 'keepref', idTexts }
}

function pendingCount({ groups }: StreamValue): number {
  return [...groups.values()].reduce((sum, group) => sum + group.pending.size, 0)
}

/** Runs `remove` for each id, and then reports what has changed. */
function deleteEach(
  call: Call,
  key: string,
  stream: StreamValue,
  idTexts: string[],
  remove: (id: StreamId) => number,
): number[] {
  const ids = idTexts.map((text) => toId(text))
  const [sizeBefore, pendingBefore] = [stream.size, pendingCount(stream)]
  const outcomes = ids.map(remove)
  if (stream.size < sizeBefore) call.db.changed(key, 'xdel', sizeBefore - stream.size)
  const dropped = pendingBefore - pendingCount(stream)
  if (dropped > 0) call.db.changedMetadata(key, undefined, dropped)
  return outcomes
}

export const referenceHandlers: Handlers = {
  xdelex(call) {
    const key = call.next()
    const stream = call.db.edit(key, StreamValue)
    const { policy, idTexts } = readDeletion(call)
    if (!stream) return idTexts.map(() => Outcome.missing)
    return deleteEach(call, key, stream, idTexts, (id) => {
      if (!release(stream, id, policy)) return Outcome.stillNeeded
      return stream.delete(id) ? Outcome.deleted : Outcome.missing
    })
  },

  xackdel(call) {
    const [key, groupName] = call.take(2)
    const stream = call.db.read(key, StreamValue)
    const { policy, idTexts } = readDeletion(call)
    const group = stream?.groups.get(groupName)
    if (!stream || !group) return idTexts.map(() => Outcome.missing)
    return deleteEach(call, key, stream, idTexts, (id) => {
      if (!group.acknowledge(id)) return Outcome.missing
      if (!release(stream, id, policy)) return Outcome.stillNeeded
      stream.delete(id)
      return Outcome.deleted
    })
  },
}
