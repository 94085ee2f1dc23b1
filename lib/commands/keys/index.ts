import type { AllHandlers } from '../../engine/handlers'
import { databaseHandlers } from './databases'
import { expiryHandlers } from './expiry'
import { genericHandlers } from './generic'
import { objectHandlers } from './object'
import { transferHandlers } from './transfer'

export const keyHandlers: AllHandlers = {
  ...genericHandlers,
  ...expiryHandlers,
  ...databaseHandlers,
  ...objectHandlers,
  ...transferHandlers,
}
