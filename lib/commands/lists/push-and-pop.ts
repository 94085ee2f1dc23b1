import { Wait } from '../../engine/clients/wait'
import { wrongArity } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Database } from '../../engine/keyspace/database'
import { NULL_ARRAY, type Reply } from '../../protocol/reply'
import { type ListEnd, ListValue } from '../../structures/list'
import { type MultiPop, readMultiPop } from '../shared/multi-pop'
import { deadlineFromSeconds } from '../shared/timeout'
import { ENDS, POP_COMMAND, POP_EVENT, PUSH_EVENT } from './ends'

function push(call: Call, end: ListEnd, lookup: 'edit' | 'editOrCreate'): number {
  const key = call.next()
  const list = call.db[lookup](key, ListValue)
  if (!list) return 0
  const elements = call.rest()
  list.push(end, elements)
  call.db.changed(key, PUSH_EVENT[end], elements.length)
  return list.size
}

/** Pops up to `count` elements, or returns undefined if there is no such key. */
function popFrom(db: Database, key: string, end: ListEnd, count: number): string[] | undefined {
  const popped = db.edit(key, ListValue)?.pop(end, count)
  if (popped?.length) db.changed(key, POP_EVENT[end], popped.length)
  return popped
}

function pop(call: Call, end: ListEnd): Reply {
  const key = call.next()
  if (call.remaining > 1) throw wrongArity(call.command.name)
  if (call.hasMore) return popFrom(call.db, key, end, call.count()) ?? NULL_ARRAY
  return popFrom(call.db, key, end, 1)?.[0] ?? null
}

function popOrWait(call: Call, end: ListEnd): Reply | Wait {
  const keys = call.take(call.remaining - 1)
  const deadline = deadlineFromSeconds(call, call.next())
  for (const key of keys) {
    const popped = popFrom(call.db, key, end, 1)
    if (!popped) continue
    call.propagateAs([POP_COMMAND[end], key])
    return [key, popped[0]]
  }
  return new Wait({ keys, type: 'list', deadline })
}

function popFromFirstList(call: Call, { keys, end, count }: MultiPop<ListEnd>): Reply | undefined {
  for (const key of keys) {
    const popped = popFrom(call.db, key, end, count)
    if (!popped) continue
    call.propagateAs([POP_COMMAND[end], key, String(popped.length)])
    return [key, popped]
  }
  return undefined
}

export const pushAndPopHandlers: Handlers = {
  lpush: (call) => push(call, 'left', 'editOrCreate'),
  rpush: (call) => push(call, 'right', 'editOrCreate'),
  lpushx: (call) => push(call, 'left', 'edit'),
  rpushx: (call) => push(call, 'right', 'edit'),
  lpop: (call) => pop(call, 'left'),
  rpop: (call) => pop(call, 'right'),
  blpop: (call) => popOrWait(call, 'left'),
  brpop: (call) => popOrWait(call, 'right'),
  lmpop: (call) => popFromFirstList(call, readMultiPop(call, ENDS)) ?? NULL_ARRAY,

  blmpop(call) {
    const timeout = call.next()
    const request = readMultiPop(call, ENDS)
    const deadline = deadlineFromSeconds(call, timeout)
    return popFromFirstList(call, request) ?? new Wait({ keys: request.keys, type: 'list', deadline })
  },
}
