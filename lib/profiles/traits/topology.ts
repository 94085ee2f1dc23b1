import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const topologyTraits = {
  /** A snapshot cannot go to a replica on a channel of its own, so REPLCONF and INFO know nothing of that. */
  lacksSnapshotChannel: before('8.0'),
  /** REPLCONF has no `rdb-only`. */
  lacksSnapshotOnlySync: before('6.2'),
  /** A snapshot has a channel of its own under Valkey's names, and INFO says what kind each replica's link is. */
  hasDualChannelReplication: VALKEY,
  /** INFO has no fields on FAILOVER, on announcing, or on how far a replica has read. */
  briefReplicationInfo: before('6.2'),
  /** A sentinel's INFO does not say since when it is in tilt mode. */
  lacksTiltTime: before('7.0'),
  /** A sentinel's INFO counts its times in tilt mode. */
  countsTilts: ['8.6', 'valkey-9.1'],
  /** In a cluster, SORT takes no BY pattern and no GET at all. */
  clusterRefusesSortPatterns: before('7.4'),
  /** A cluster could have several databases, so naming another is only out of range. */
  clusterHasDatabases: ['valkey-9.1'],
  /** CLUSTER SHARDS gives each shard's id. */
  shardsHaveIds: ['valkey-9.1'],
  /** CLUSTER SLOTS gives no map of further addresses, and CLUSTER INFO nothing on the bus's buffers. */
  briefClusterReplies: before('7.0'),
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof topologyTraits> {}
}
