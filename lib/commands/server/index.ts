import type { Handlers } from '../../engine/command'
import { commandHandlers } from './command'
import { configHandlers } from './config'
import { infoHandlers } from './info'

export const serverHandlers: Handlers = { ...commandHandlers, ...configHandlers, ...infoHandlers }
