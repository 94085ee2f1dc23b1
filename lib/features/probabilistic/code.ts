import type { Code } from '../../engine/handlers'
import { bloomHandlers } from './bloom/commands'
import { countMinHandlers } from './count-min/commands'
import { cuckooHandlers } from './cuckoo/commands'
import { digestHandlers } from './t-digest/commands'
import { topKHandlers } from './top-k/commands'

export const code: Code = {
  handlers: { ...bloomHandlers, ...cuckooHandlers, ...countMinHandlers, ...topKHandlers, ...digestHandlers },
}
