import type { Handlers } from '../../engine/commands/command'
import { REDIS_VERSION } from '../../engine/engine'
import { verbatim } from '../../protocol/reply'

export const aboutHandlers: Handlers = {
  lolwut(call) {
    if (call.remaining >= 2 && call.accept('version')) call.int64()
    return verbatim(`Seeing double? This is ioredis-double.\nRedis ver. ${REDIS_VERSION}\n`)
  },

  'module|list': () => [],
}
