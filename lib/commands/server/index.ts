import type { Handlers } from '../../engine/command'
import { configHandlers } from './config'
import { infoHandlers } from './info'

export const serverHandlers: Handlers = { ...configHandlers, ...infoHandlers }
