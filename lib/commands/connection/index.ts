import type { Handlers } from '../../engine/commands/command'
import { flowHandlers } from './flow'
import { identityHandlers } from './identity'
import { modeHandlers } from './modes'
import { rosterHandlers } from './roster'
import { sessionHandlers } from './session'
import { trackingHandlers } from './tracking'

export const connectionHandlers: Handlers = {
  ...sessionHandlers,
  ...identityHandlers,
  ...rosterHandlers,
  ...flowHandlers,
  ...modeHandlers,
  ...trackingHandlers,
}
