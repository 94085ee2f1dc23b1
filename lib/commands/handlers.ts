import type { Handlers } from '../engine/command'
import { bitHandlers } from './bits'
import { clusterHandlers } from './cluster'
import { connectionHandlers } from './connection'
import { geoHandlers } from './geo'
import { hashHandlers } from './hashes'
import { hyperLogLogHandlers } from './hyperloglog'
import { keyHandlers } from './keys'
import { listHandlers } from './lists'
import { pubsubHandlers } from './pubsub'
import { replicationHandlers } from './replication'
import { scriptingHandlers } from './scripting'
import { serverHandlers } from './server'
import { setHandlers } from './sets'
import { sortHandlers } from './sort'
import { sortedSetHandlers } from './sorted-sets'
import { streamHandlers } from './streams'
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
