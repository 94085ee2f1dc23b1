// The commands that hold clients back and let them go.
import { toInteger } from '../../engine/commands/arguments'
import { error, subcommandSyntaxError } from '../../engine/errors'
import type { Handlers } from '../../engine/handlers'
import { CommandError, OK } from '../../protocol/reply'
import { deadlineFromMilliseconds } from '../shared/timeout'

export const flowHandlers: Handlers<'blocking' | 'clients' | 'pause'> = {
  'client|pause'(call) {
    if (call.remaining > (call.engine.traits.clientLacksOptionsOf62 ? 1 : 2)) throw subcommandSyntaxError(call.argv)
    const duration = call.next()
    const mode = call.hasMore ? call.keyword() : 'all'
    if (mode !== 'all' && mode !== 'write') throw error('CLIENT PAUSE mode must be WRITE or ALL')
    const deadline = deadlineFromMilliseconds(call, duration)
    // Unlike a blocking timeout, 0 does not mean for ever.
    call.engine.pause.start(mode, deadline === Infinity ? call.now : deadline)
    return OK
  },

  'client|unpause'({ engine }) {
    engine.pause.reset()
    return OK
  },

  'client|unblock'(call) {
    if (call.remaining > 2) throw subcommandSyntaxError(call.argv)
    const id = call.next()
    const reason = call.hasMore ? call.keyword() : 'timeout'
    if (reason !== 'timeout' && reason !== 'error') throw error('CLIENT UNBLOCK reason should be TIMEOUT or ERROR')
    const target = call.engine.clients.get(toInteger(id))
    if (!target?.blocked) return 0
    const reply = reason === 'error' ? new CommandError('UNBLOCKED client unblocked via CLIENT UNBLOCK') : undefined
    if (reply) call.engine.blocking.answer(target, reply)
    else call.engine.blocking.timeOut(target)
    return 1
  },
}
