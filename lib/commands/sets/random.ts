import { toCount, toInteger } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { set as setReply } from '../../protocol/reply'
import { SetValue } from '../../structures/set'
import { readSampleRequest, samplePositions } from '../shared/random-sample'

/** The most members in one SREM that stands for part of an SPOP. */
const PROPAGATION_BATCH = 1024

const pickOne = (call: Call, set: SetValue): string => set.memberAt(call.engine.random.below(set.size))

function pickMany(call: Call, set: SetValue, count: number): string[] {
  if (count >= set.size) return [...set.members()]
  return samplePositions(call, set.size, count).map((position) => set.memberAt(position))
}

function popOne(call: Call, key: string): string | null {
  const set = call.db.edit(key, SetValue)
  if (!set) return null
  const member = pickOne(call, set)
  set.delete(member)
  call.db.changed(key, 'spop')
  call.propagateAs(['SREM', key, member])
  return member
}

function popMany(call: Call, key: string, count: number): string[] {
  const set = call.db.edit(key, SetValue)
  if (!set || count === 0) return []
  const members = pickMany(call, set, count)
  for (const member of members) set.delete(member)
  call.db.changed(key, 'spop', members.length)
  if (set.size === 0) call.propagateAs(['DEL', key])
  else {
    for (let start = 0; start < members.length; start += PROPAGATION_BATCH) {
      call.propagateAs(['SREM', key, ...members.slice(start, start + PROPAGATION_BATCH)])
    }
  }
  return members
}

export const randomHandlers: Handlers = {
  spop(call) {
    const key = call.next()
    if (!call.hasMore) return popOne(call, key)
    const count = call.next()
    call.end()
    if (call.engine.traits.hasOldCollectionErrors && toInteger(count) < 0) throw error('index out of range')
    return setReply(popMany(call, key, toCount(count)))
  },

  srandmember(call) {
    const key = call.next()
    const request = call.hasMore ? readSampleRequest(call) : undefined
    const set = call.db.read(key, SetValue)
    if (!request) return set ? pickOne(call, set) : null
    const members = set ? pickMany(call, set, request.count) : []
    return call.engine.traits.srandmemberGivesSet ? setReply(members) : members
  },
}
