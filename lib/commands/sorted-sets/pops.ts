import { Wait } from '../../engine/clients/wait'
import { toInteger } from '../../engine/commands/arguments'
import { syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { double, NULL_ARRAY, type Reply } from '../../protocol/reply'
import { type ScoredMember, SortedSetValue } from '../../structures/sorted-set'
import { type MultiPop, readMultiPop } from '../shared/multi-pop'
import { deadlineFromSeconds } from '../shared/timeout'
import { entriesReply } from './replies'

const ENDS = ['min', 'max'] as const
type End = (typeof ENDS)[number]

/** Removes up to `count` entries, the most extreme first. */
function popFrom({ db }: Call, key: string, end: End, count: number): ScoredMember[] {
  const zset = db.edit(key, SortedSetValue)
  if (!zset || count === 0) return []
  const popped = end === 'min' ? zset.extract(0, count) : zset.extract(zset.size - count, zset.size, true)
  db.changed(key, `zpop${end}`, popped.length)
  return popped
}

const popCommand = (end: End): string => (end === 'min' ? 'ZPOPMIN' : 'ZPOPMAX')

function pop(call: Call, end: End): Reply {
  const key = call.next()
  if (call.remaining > 1) throw syntaxError()
  if (call.hasMore && call.engine.traits.hasOldCollectionErrors && toInteger(call.argv[2]) <= 0) return []
  if (call.hasMore) return entriesReply(popFrom(call, key, end, call.count()), true)
  const [entry] = popFrom(call, key, end, 1)
  return entry ? [entry.member, double(entry.score)] : []
}

function blockingPop(call: Call, end: End): Reply | Wait {
  const keys = call.take(call.remaining - 1)
  const deadline = deadlineFromSeconds(call, call.next())
  for (const key of keys) {
    const [entry] = popFrom(call, key, end, 1)
    if (!entry) continue
    call.propagateAs([popCommand(end), key])
    return [key, entry.member, double(entry.score)]
  }
  return new Wait({ keys, type: 'zset', deadline })
}

/** Pops from the first of the keys that exists, if any does. */
function multiPop(call: Call, { keys, end, count }: MultiPop<End>): Reply | undefined {
  for (const key of keys) {
    const popped = popFrom(call, key, end, count)
    if (popped.length === 0) continue
    call.propagateAs([popCommand(end), key, String(popped.length)])
    return [key, popped.map(({ member, score }) => [member, double(score)])]
  }
  return undefined
}

export const popHandlers: Handlers = {
  zpopmin: (call) => pop(call, 'min'),
  zpopmax: (call) => pop(call, 'max'),
  bzpopmin: (call) => blockingPop(call, 'min'),
  bzpopmax: (call) => blockingPop(call, 'max'),
  zmpop: (call) => multiPop(call, readMultiPop(call, ENDS)) ?? NULL_ARRAY,

  bzmpop(call) {
    const timeout = call.next()
    const request = readMultiPop(call, ENDS)
    const deadline = deadlineFromSeconds(call, timeout)
    return multiPop(call, request) ?? new Wait({ keys: request.keys, type: 'zset', deadline })
  },
}
