import type { Code } from '../../engine/handlers'
import { rangeHandlers } from './commands/range'
import { readingHandlers } from './commands/reading'
import { searchHandlers } from './commands/search'
import { writingHandlers } from './commands/writing'
import { Numbering } from './numbering'

export const code: Code<Numbering> = {
  handlers: { ...writingHandlers, ...readingHandlers, ...searchHandlers, ...rangeHandlers },
  start: () => new Numbering(),
}
