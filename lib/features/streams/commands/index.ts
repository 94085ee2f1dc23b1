import type { Handlers } from '../../../engine/commands/command'
import { claimingHandlers } from './claiming'
import { entryHandlers } from './entries'
import { groupHandlers } from './groups'
import { infoHandlers } from './info'
import { pendingHandlers } from './pending'
import { readingHandlers } from './reading'

export const streamHandlers: Handlers = {
  ...entryHandlers,
  ...readingHandlers,
  ...groupHandlers,
  ...pendingHandlers,
  ...claimingHandlers,
  ...infoHandlers,
}
