import type { Code } from '../../engine/handlers'
import { dumpHandlers } from './commands/dump'
import { savingHandlers } from './commands/saving'
import { persistenceInfo } from './info'
import { Persistence } from './persistence'

export const code: Code<Persistence> = {
  handlers: { ...savingHandlers, ...dumpHandlers },
  info: { Persistence: persistenceInfo },
  start: (engine) => new Persistence(engine),
}
