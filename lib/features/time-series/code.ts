import type { AllHandlers, Code } from '../../engine/handlers'
import { infoHandlers } from './commands/info'
import { labelQueryHandlers, type QueryScope } from './commands/label-queries'
import { readingHandlers } from './commands/reading'
import { ruleHandlers } from './commands/rules'
import { writingHandlers } from './commands/writing'

const handlers: AllHandlers = {
  ...writingHandlers,
  ...ruleHandlers,
  ...readingHandlers,
  ...labelQueryHandlers,
  ...infoHandlers,
}

export const code: Code<QueryScope> = { handlers, start: () => ({ spansCluster: false }) }
