import type { AllHandlers } from '../../engine/handlers'
import { elementHandlers } from './elements'
import { moveHandlers } from './move'
import { pushAndPopHandlers } from './push-and-pop'

export const listHandlers: AllHandlers = { ...pushAndPopHandlers, ...moveHandlers, ...elementHandlers }
