import type { Handlers, Uses } from '../../engine/handlers'
import { listModules } from '../../engine/module-list'
import { verbatim } from '../../protocol/reply'

function signature({ config, profile, traits }: Uses<'profile'>): string {
  if (!traits.lolwutNamesValkey) return `Redis ver. ${profile.release}`
  return config.values['extended-redis-compatibility']
    ? `Redis ver. ${profile.version}`
    : `Valkey ver. ${profile.release}`
}

export const aboutHandlers: Handlers<'features' | 'profile'> = {
  lolwut(call) {
    if (call.remaining >= 2 && call.accept('version')) call.int64()
    return verbatim(`Seeing double? This is ioredis-double.\n${signature(call.engine)}\n`)
  },

  'module|list': ({ engine }) => listModules(engine),
}
