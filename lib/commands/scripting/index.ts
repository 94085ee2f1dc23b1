import type { Handlers } from '../../engine/command'
import { functionHandlers } from './functions'
import { scriptHandlers } from './scripts'

export const scriptingHandlers: Handlers = { ...scriptHandlers, ...functionHandlers }
