import type { Handlers } from '../../engine/commands/command'
import { counterHandlers } from './counters'
import { fieldExpiryHandlers } from './expiry'
import { fieldHandlers } from './fields'
import { getAndSetHandlers } from './get-and-set'
import { listingHandlers } from './listing'

export const hashHandlers: Handlers = {
  ...fieldHandlers,
  ...counterHandlers,
  ...listingHandlers,
  ...fieldExpiryHandlers,
  ...getAndSetHandlers,
}
