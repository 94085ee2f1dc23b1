import { guardIfInTest } from './runners/guard'

guardIfInTest()

export { getCluster, getSentinelGroup, getServer } from './controls/address-book'
export { Cluster } from './clients/ioredis/cluster'
export type { DoubleOptions, RedisOptions } from './clients/ioredis/options'
export * from './clients/ioredis/passthrough'
export type * from './clients/ioredis/passthrough-types'
export {
  Redis as default,
  type DoubleMembers,
  Redis,
  type RedisConstructor,
  Redis as Valkey,
} from './clients/ioredis/redis'
export { SentinelConnector } from './clients/ioredis/sentinel-connector'
export type { Address } from './controls/book'
export type { ExpiresView, KeysView } from './clients/ioredis/view-types'
export type { ServerClock } from './controls/clock'
export type { CommandContext, CommandDefinition } from './controls/custom-command'
export type { Data, DataValue, DumpOptions, LoadOptions } from './controls/data'
export type { FaultMatch, FaultRemover, Faults } from './controls/faults'
export type { HistoryEntry, PublishedMessage } from './controls/history'
export type { CommandMatch, CommandSource } from './controls/match'
export { resetAll } from './controls/registry'
export type { ServerReplication } from './controls/replication'
export type { SentinelGroup, SentinelShape } from './controls/sentinel-group'
export type { ClusterShape, ServerCluster, SlotMove } from './controls/server-cluster'
export type { GroupListener } from './controls/server-group'
export { Server, type ServerOptions } from './controls/server'
export type { Snapshot } from './controls/snapshot'
export { explore } from './exploration'
export type { ExploreError, ExploreFault, ExploreOptions, ExploreResult } from './exploration/types'
export type { Listener, ListenOptions } from './features/listeners/types'
export type { ModuleName, Version } from './profiles/names'
export type { Settings } from './controls/settings'
export { configure, setAutoReset } from './runners/configure'
