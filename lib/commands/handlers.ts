import type { Handlers } from '../engine/commands/command'
import { bitHandlers } from '../features/bitmaps/code'
import { clusterHandlers } from '../features/topology/commands/cluster'
import { connectionHandlers } from './connection'
import { geoHandlers } from '../features/geo/code'
import { hashHandlers } from './hashes'
import { hyperLogLogHandlers } from '../features/hyperloglog/code'
import { keyHandlers } from './keys'
import { listHandlers } from './lists'
import { pubsubHandlers } from './pubsub'
import { replicationHandlers } from '../features/topology/commands'
import { scriptingHandlers } from '../features/scripting/commands'
import { serverHandlers } from '../features/administration/code'
import { setHandlers } from './sets'
import { sortHandlers } from './sort'
import { sortedSetHandlers } from './sorted-sets'
import { streamHandlers } from '../features/streams/commands'
import { stringHandlers } from './strings'
import { transactionHandlers } from './transactions'

export const handlers: Partial<Handlers> = {
  ...bitHandlers,
  ...clusterHandlers,
  ...connectionHandlers,
  ...geoHandlers,
  ...hashHandlers,
  ...hyperLogLogHandlers,
  ...keyHandlers,
  ...listHandlers,
  ...pubsubHandlers,
  ...replicationHandlers,
  ...scriptingHandlers,
  ...serverHandlers,
  ...setHandlers,
  ...sortHandlers,
  ...sortedSetHandlers,
  ...streamHandlers,
  ...stringHandlers,
  ...transactionHandlers,
}
