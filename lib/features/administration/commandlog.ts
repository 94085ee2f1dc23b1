// Valkey's COMMANDLOG: the slow log, and two more like it for large requests and large replies.
import type { Slowlog } from '../../diagnostics/slowlog'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { OK } from '../../protocol/reply'
import { newestEntries, readCount } from './slowlog'

function readLog(call: Call<'observers'>): Slowlog {
  const { slowlog, largeRequests, largeReplies } = call.engine.observers
  const type = call.keyword()
  if (type === 'slow') return slowlog
  if (type === 'large-request') return largeRequests
  if (type === 'large-reply') return largeReplies
  throw error('type should be one of the following: slow, large-request, large-reply')
}

export const commandlogHandlers: Handlers<'observers'> = {
  'commandlog|len': (call) => readLog(call).length,

  'commandlog|reset'(call) {
    readLog(call).trim(0)
    return OK
  },

  'commandlog|get'(call) {
    const count = readCount(call)
    return newestEntries(readLog(call), count)
  },
}
