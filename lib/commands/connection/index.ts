import type { Handlers } from '../../engine/command'
import { identityHandlers } from './identity'
import { sessionHandlers } from './session'

export const connectionHandlers: Handlers = { ...sessionHandlers, ...identityHandlers }
