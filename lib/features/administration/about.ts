import type { Handlers } from '../../engine/handlers'
import { verbatim } from '../../protocol/reply'

export const aboutHandlers: Handlers<'version'> = {
  lolwut(call) {
    if (call.remaining >= 2 && call.accept('version')) call.int64()
    return verbatim(`Seeing double? This is ioredis-double.\nRedis ver. ${call.engine.version}\n`)
  },

  'module|list': () => [],
}
