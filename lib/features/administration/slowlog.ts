import type { Slowlog } from '../../diagnostics/slowlog'
import { error, subcommandSyntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { NO_REPLY, OK, type Reply } from '../../protocol/reply'

const DEFAULT_COUNT = 10

export function readCount(call: Call): number {
  const count = call.engine.traits.slowlogTakesAnyCount
    ? call.integer()
    : call.integerIn(-1, Infinity, 'count should be greater than or equal to -1')
  return count < 0 ? Infinity : count
}

export const newestEntries = (log: Slowlog, count: number): Reply =>
  log
    .newest(count)
    .map((entry) => [entry.id, entry.time, entry.amount, entry.argv, entry.clientAddress, entry.clientName])

export const slowlogHandlers: Handlers<'observers'> = {
  'slowlog|len': ({ engine }) => engine.observers.slowlog.length,

  'slowlog|reset'({ engine }) {
    engine.observers.slowlog.trim(0)
    return OK
  },

  'slowlog|get'(call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    return newestEntries(call.engine.observers.slowlog, call.hasMore ? readCount(call) : DEFAULT_COUNT)
  },

  monitor({ client, engine }) {
    if (!client.mayBlock) throw error("MONITOR isn't allowed for DENY BLOCKING client")
    if (engine.observers.monitors.has(client)) return NO_REPLY
    engine.observers.monitors.add(client)
    return OK
  },
}
