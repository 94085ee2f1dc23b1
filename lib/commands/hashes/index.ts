import type { AllHandlers, Handler, Member } from '../../engine/handlers'
import { counterHandlers } from './counters'
import { fieldExpiryHandlers } from './expiry'
import { fieldHandlers } from './fields'
import { getAndSetHandlers } from './get-and-set'
import { listingHandlers } from './listing'

const valkeys = (): AllHandlers => (require('./valkey-expiry') as typeof import('./valkey-expiry')).handlers

/** Lets Valkey's handlers of the same names stand in, on a server that has those. */
function orValkeys(handlers: AllHandlers): AllHandlers {
  const choosing =
    (name: string): Handler<Member> =>
    (call) =>
      (call.engine.traits.fieldExpiryIsValkeys ? valkeys() : handlers)[name](call)
  return Object.fromEntries(Object.keys(handlers).map((name) => [name, choosing(name)]))
}

export const hashHandlers: AllHandlers = {
  ...fieldHandlers,
  ...counterHandlers,
  ...listingHandlers,
  ...orValkeys({ ...fieldExpiryHandlers, ...getAndSetHandlers }),
}
