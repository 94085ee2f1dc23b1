import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const streamsTraits = {
  /** There is no MINID, LIMIT or NOMKSTREAM, no `(` before an id, and no IDLE in XPENDING. */
  streamsLackOptionsOf62: before('6.2'),
  /** A stream does not count its entries: there is no lag, no ENTRIESREAD and no id like `5-*`. */
  streamsLackCounters: before('7.0'),
  /** Deleted entries do not count towards `stream-node-max-entries`. */
  nodesCountLiveEntries: before('7.0'),
  /** A pending entry that has been deleted is claimed like any other, and shown as null. */
  claimsDeletedEntries: before('7.0'),
  /** Only XGROUP tells of a new consumer, and DELCONSUMER has an event even if there was no such consumer. */
  consumerEventsFollowXgroup: before('7.0'),
  /** XADD's error for a field without a value has the name in capitals. */
  xaddHasOwnArityError: before('7.0'),
  /** A blocked XREADGROUP goes on waiting when its key is removed. */
  groupReadOutlivesKey: before('7.0'),
  /** A blocked read is not run again: it gets one stream's entries, 1,000 without COUNT, and has errors of its own. */
  servesBlockedReadsDirectly: before('7.2'),
  /** A read or claim that finds nothing neither creates its consumer nor marks it as seen. There is no active time. */
  consumersLackActiveTime: before('7.2'),
  /** The error for keys without ids says XREAD, for XREADGROUP too. */
  unbalancedErrorNamesXread: before('7.2'),
  /** XSETID does not compare its id with the greatest that has been deleted. */
  xsetidIgnoresDeletedIds: before('7.2'),
  /** XREAD does not take `+`. */
  xreadLacksLastEntry: before('7.4'),
  /** XREAD's `+` stands for the last id, even if that entry has been deleted. Errors do not mention `+`. */
  xreadPlusMeansLastId: VALKEY,
  /** XREAD refuses `+` for a stream that has never had an entry. */
  xreadPlusNeedsLastId: ['valkey-8.1'],
  /** Lag comes from a group's count of entries read, even after entries that it never read have been trimmed. */
  lagIgnoresTrimming: [...before('7.4'), ...VALKEY],
  /** Lag takes no account of deletions before a stream's first entry. */
  lagIgnoresEarlierDeletions: before('7.2'),
  /** ENTRIESREAD is lowered to the number of entries that were ever added. */
  capsEntriesRead: ['8.6'],
  /** XADD and XTRIM take KEEPREF, DELREF and ACKED. */
  trimTakesReferencePolicy: ['8.6'],
  /** XADD takes IDMP and IDMPAUTO. */
  xaddTakesIdempotency: ['8.6'],
  /** XREADGROUP takes CLAIM. */
  xreadgroupTakesClaim: ['8.6'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof streamsTraits> {}
}
