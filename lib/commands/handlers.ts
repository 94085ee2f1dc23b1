import type { Handlers } from '../engine/command'
import { connectionHandlers } from './connection'
import { hashHandlers } from './hashes'
import { keyHandlers } from './keys'
import { listHandlers } from './lists'
import { pubsubHandlers } from './pubsub'
import { scriptingHandlers } from './scripting'
import { serverHandlers } from './server'
import { setHandlers } from './sets'
import { sortedSetHandlers } from './sorted-sets'
import { streamHandlers } from './streams'
import { stringHandlers } from './strings'
import { transactionHandlers } from './transactions'

export const handlers: Partial<Handlers> = {
  ...connectionHandlers,
  ...hashHandlers,
  ...keyHandlers,
  ...listHandlers,
  ...pubsubHandlers,
  ...scriptingHandlers,
  ...serverHandlers,
  ...setHandlers,
  ...sortedSetHandlers,
  ...streamHandlers,
  ...stringHandlers,
  ...transactionHandlers,
}
