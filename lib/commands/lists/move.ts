import { Wait } from '../../engine/clients/wait'
import type { Call, Handlers } from '../../engine/handlers'
import { type ListEnd, ListValue } from '../../structures/list'
import { deadlineFromSeconds } from '../shared/timeout'
import { ENDS, POP_EVENT, PUSH_EVENT } from './ends'

interface Move {
  readonly source: string
  readonly destination: string
  readonly from: ListEnd
  readonly to: ListEnd
}

function readMove(call: Call): Move {
  return { source: call.next(), destination: call.next(), from: call.choice(ENDS), to: call.choice(ENDS) }
}

function readRightToLeft(call: Call): Move {
  return { source: call.next(), destination: call.next(), from: 'right', to: 'left' }
}

/** The push is reported before the pop, and the two count as one change. */
function move({ db }: Call, { source, destination, from, to }: Move): string | null {
  const sourceList = db.edit(source, ListValue)
  if (!sourceList) return null
  const destinationList = db.editOrCreate(destination, ListValue)
  const moved = sourceList.pop(from, 1)
  destinationList.push(to, moved)
  db.changed(destination, PUSH_EVENT[to], 0)
  db.changed(source, POP_EVENT[from])
  return moved[0]
}

/** Reads the timeout that is left. `effect` is the same move without blocking. */
function moveOrWait(call: Call, request: Move, effect: readonly string[]): string | Wait {
  const deadline = deadlineFromSeconds(call, call.next())
  const element = move(call, request)
  if (element === null) return new Wait({ keys: [request.source], type: 'list', deadline, immediateReply: null })
  call.propagateAs(effect)
  return element
}

export const moveHandlers: Handlers = {
  lmove: (call) => move(call, readMove(call)),
  rpoplpush: (call) => move(call, readRightToLeft(call)),

  blmove(call) {
    const request = readMove(call)
    return moveOrWait(call, request, ['LMOVE', ...call.argv.slice(1, 5)])
  },

  brpoplpush(call) {
    const request = readRightToLeft(call)
    return moveOrWait(call, request, ['RPOPLPUSH', request.source, request.destination])
  },
}
