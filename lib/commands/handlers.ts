import type { AllHandlers } from '../engine/handlers'
import { connectionHandlers } from './connection'
import { hashHandlers } from './hashes'
import { keyHandlers } from './keys'
import { listHandlers } from './lists'
import { pubsubHandlers } from './pubsub'
import { setHandlers } from './sets'
import { sortHandlers } from './sort'
import { sortedSetHandlers } from './sorted-sets'
import { stringHandlers } from './strings'
import { transactionHandlers } from './transactions'

/** The commands of the core. Features bring the rest. */
export const coreHandlers: AllHandlers = {
  ...connectionHandlers,
  ...hashHandlers,
  ...keyHandlers,
  ...listHandlers,
  ...pubsubHandlers,
  ...setHandlers,
  ...sortHandlers,
  ...sortedSetHandlers,
  ...stringHandlers,
  ...transactionHandlers,
}
