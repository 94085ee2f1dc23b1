import type { Code } from '../../engine/handlers'
import { flagReaders } from './commands/flag-readers'
import { functionHandlers } from './commands/functions'
import { scriptHandlers } from './commands/scripts'
import { Scripting } from './scripting'

export const code: Code<Scripting> = {
  handlers: { ...scriptHandlers, ...functionHandlers },
  flagReaders,
  start: (engine) => new Scripting(engine),
}
