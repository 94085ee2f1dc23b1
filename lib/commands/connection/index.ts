import type { AllHandlers } from '../../engine/handlers'
import { flowHandlers } from './flow'
import { identityHandlers } from './identity'
import { modeHandlers } from './modes'
import { rosterHandlers } from './roster'
import { sessionHandlers } from './session'
import { trackingHandlers } from './tracking'

export const connectionHandlers: AllHandlers = {
  ...sessionHandlers,
  ...identityHandlers,
  ...rosterHandlers,
  ...flowHandlers,
  ...modeHandlers,
  ...trackingHandlers,
}
