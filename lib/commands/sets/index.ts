import type { Handlers } from '../../engine/commands/command'
import { algebraHandlers } from './algebra'
import { memberHandlers } from './members'
import { randomHandlers } from './random'

export const setHandlers: Handlers = { ...memberHandlers, ...randomHandlers, ...algebraHandlers }
