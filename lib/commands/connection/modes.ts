import type { Handlers } from '../../engine/handlers'
import { NO_REPLY, OK } from '../../protocol/reply'

export const modeHandlers: Handlers = {
  'client|reply'(call) {
    const { client } = call
    const mode = call.choice(['on', 'off', 'skip'])
    if (mode !== 'skip') client.replyMode = mode
    else if (client.replyMode !== 'off') client.replyMode = 'skip-next'
    return mode === 'on' ? OK : NO_REPLY
  },

  'client|no-evict'(call) {
    call.client.isSparedEviction = call.choice(['on', 'off']) === 'on'
    return OK
  },

  'client|no-touch'(call) {
    call.client.leavesKeysUntouched = call.choice(['on', 'off']) === 'on'
    return OK
  },
}
