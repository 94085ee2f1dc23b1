import type { Handlers } from '../../engine/command'
import { aclHandlers } from './acl'
import { commandHandlers } from './command'
import { configHandlers } from './config'
import { infoHandlers } from './info'
import { latencyHandlers } from './latency'
import { memoryHandlers } from './memory'
import { slowlogHandlers } from './slowlog'

export const serverHandlers: Handlers = {
  ...aclHandlers,
  ...commandHandlers,
  ...configHandlers,
  ...infoHandlers,
  ...latencyHandlers,
  ...memoryHandlers,
  ...slowlogHandlers,
}
