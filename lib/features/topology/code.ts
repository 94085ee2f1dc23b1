import type { Code } from '../../engine/handlers'
import { clusterHandlers } from './commands/cluster'
import { roleHandlers } from './commands/roles'
import { syncHandlers } from './commands/sync'
import { replicationInfo, sentinelInfo } from './info'
import { Topology } from './topology'

export const code: Code<Topology> = {
  handlers: { ...roleHandlers, ...syncHandlers, ...clusterHandlers },
  info: { Replication: replicationInfo, Sentinel: sentinelInfo },
  start: (engine) => new Topology(engine),
}
