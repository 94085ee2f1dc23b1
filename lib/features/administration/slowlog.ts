import { error, subcommandSyntaxError } from '../../engine/errors'
import type { Handlers } from '../../engine/handlers'
import { NO_REPLY, OK } from '../../protocol/reply'

const DEFAULT_COUNT = 10

export const slowlogHandlers: Handlers<'observers'> = {
  'slowlog|len': ({ engine }) => engine.observers.slowlog.length,

  'slowlog|reset'({ engine }) {
    engine.observers.slowlog.trim(0)
    return OK
  },

  'slowlog|get'(call) {
    if (call.remaining > 1) throw subcommandSyntaxError(call.argv)
    const count = call.hasMore
      ? call.integerIn(-1, Infinity, 'count should be greater than or equal to -1')
      : DEFAULT_COUNT
    return call.engine.observers.slowlog
      .newest(count === -1 ? Infinity : count)
      .map((entry) => [entry.id, entry.time, entry.microseconds, entry.argv, entry.clientAddress, entry.clientName])
  },

  monitor({ client, engine }) {
    if (!client.mayBlock) throw error("MONITOR isn't allowed for DENY BLOCKING client")
    if (engine.observers.monitors.has(client)) return NO_REPLY
    engine.observers.monitors.add(client)
    return OK
  },
}
