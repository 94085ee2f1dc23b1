import type { Handlers } from '../../engine/command'
import { counterHandlers } from './counters'
import { fieldHandlers } from './fields'
import { listingHandlers } from './listing'

export const hashHandlers: Handlers = { ...fieldHandlers, ...counterHandlers, ...listingHandlers }
