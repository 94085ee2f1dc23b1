import type { Handlers } from '../../../engine/commands/command'
import { functionHandlers } from './functions'
import { scriptHandlers } from './scripts'

export const scriptingHandlers: Handlers = { ...scriptHandlers, ...functionHandlers }
