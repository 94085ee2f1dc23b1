import type { AllHandlers, Code } from '../../engine/handlers'
import { claimingHandlers } from './commands/claiming'
import { entryHandlers } from './commands/entries'
import { groupHandlers } from './commands/groups'
import { infoHandlers } from './commands/info'
import { pendingHandlers } from './commands/pending'
import { producerHandlers } from './commands/producers'
import { readingHandlers } from './commands/reading'
import { referenceHandlers } from './commands/references'

const handlers: AllHandlers = {
  ...entryHandlers,
  ...readingHandlers,
  ...groupHandlers,
  ...pendingHandlers,
  ...claimingHandlers,
  ...infoHandlers,
  ...referenceHandlers,
  ...producerHandlers,
}

export const code: Code = { handlers }
