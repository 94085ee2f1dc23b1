import type { AllHandlers, Code } from '../../engine/handlers'
import { aboutHandlers } from './about'
import { aclHandlers } from './acl'
import { commandHandlers } from './command'
import { commandlogHandlers } from './commandlog'
import { configHandlers } from './config'
import { debugHandlers } from './debug'
import { infoHandlers } from './info'
import { latencyHandlers } from './latency'
import { memoryHandlers } from './memory'
import { shutdownHandlers } from './shutdown'
import { slowlogHandlers } from './slowlog'

const handlers: AllHandlers = {
  ...aclHandlers,
  ...aboutHandlers,
  ...commandHandlers,
  ...commandlogHandlers,
  ...configHandlers,
  ...debugHandlers,
  ...infoHandlers,
  ...latencyHandlers,
  ...memoryHandlers,
  ...shutdownHandlers,
  ...slowlogHandlers,
}

export const code: Code = { handlers }
