import { error, unsupported } from '../../engine/errors'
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

  'client|capa'(call) {
    // Those that the server does not know are passed over.
    while (call.hasMore) if (call.keyword() === 'redirect') call.client.followsRedirects = true
    return OK
  },

  'client|import-source'(call) {
    if (call.accept('off')) return OK
    if (!call.engine.config.values['import-mode']) throw error('Server is not in import mode')
    call.choice(['on'])
    throw unsupported('CLIENT IMPORT-SOURCE ON')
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
