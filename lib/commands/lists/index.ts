import type { Handlers } from '../../engine/commands/command'
import { elementHandlers } from './elements'
import { moveHandlers } from './move'
import { pushAndPopHandlers } from './push-and-pop'

export const listHandlers: Handlers = { ...pushAndPopHandlers, ...moveHandlers, ...elementHandlers }
