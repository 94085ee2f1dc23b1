import type { AllHandlers } from '../../engine/handlers'
import { counterHandlers } from './counters'
import { fieldExpiryHandlers } from './expiry'
import { fieldHandlers } from './fields'
import { getAndSetHandlers } from './get-and-set'
import { listingHandlers } from './listing'

export const hashHandlers: AllHandlers = {
  ...fieldHandlers,
  ...counterHandlers,
  ...listingHandlers,
  ...fieldExpiryHandlers,
  ...getAndSetHandlers,
}
