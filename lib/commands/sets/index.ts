import type { AllHandlers } from '../../engine/handlers'
import { algebraHandlers } from './algebra'
import { memberHandlers } from './members'
import { randomHandlers } from './random'

export const setHandlers: AllHandlers = { ...memberHandlers, ...randomHandlers, ...algebraHandlers }
