import type { Handlers } from '../../engine/commands/command'
import { aclHandlers } from './acl'
import { aboutHandlers } from './about'
import { commandHandlers } from './command'
import { configHandlers } from './config'
import { debugHandlers } from './debug'
import { docsHandlers } from '../help/docs'
import { helpHandlers } from '../help/help'
import { infoHandlers } from './info'
import { latencyHandlers } from './latency'
import { memoryHandlers } from './memory'
import { savingHandlers } from '../persistence/commands/saving'
import { shutdownHandlers } from './shutdown'
import { slowlogHandlers } from './slowlog'

export const serverHandlers: Handlers = {
  ...aclHandlers,
  ...aboutHandlers,
  ...commandHandlers,
  ...configHandlers,
  ...debugHandlers,
  ...docsHandlers,
  ...helpHandlers,
  ...infoHandlers,
  ...latencyHandlers,
  ...memoryHandlers,
  ...savingHandlers,
  ...shutdownHandlers,
  ...slowlogHandlers,
}
