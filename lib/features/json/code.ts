import type { Code } from '../../engine/handlers'
import { arrayHandlers } from './commands/arrays'
import { readingHandlers } from './commands/reading'
import { toHandlers } from './commands/request'
import { scalarHandlers } from './commands/scalars'
import { writingHandlers } from './commands/writing'

export const code: Code = {
  handlers: toHandlers({ ...readingHandlers, ...writingHandlers, ...arrayHandlers, ...scalarHandlers }),
}
