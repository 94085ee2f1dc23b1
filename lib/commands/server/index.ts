import type { Handlers } from '../../engine/command'
import { aclHandlers } from './acl'
import { aboutHandlers } from './about'
import { commandHandlers } from './command'
import { configHandlers } from './config'
import { debugHandlers } from './debug'
import { docsHandlers } from './docs'
import { helpHandlers } from './help'
import { infoHandlers } from './info'
import { latencyHandlers } from './latency'
import { memoryHandlers } from './memory'
import { savingHandlers } from './saving'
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
