import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const collectionsTraits = {
  /** A double has 17 significant digits, where later versions give the fewest that identify it. */
  doublesHave17Digits: before('7.2'),
  /** A longitude or latitude has 17 decimals, less its trailing zeros. */
  coordinatesHave17Decimals: [...before('7.4'), ...VALKEY],
  /** A bound or one of SORT's weights may be hexadecimal or follow spaces, and a weight must be in range. */
  readsDoublesAsC: [...before('7.4'), 'valkey-8.1'],
  /** No score is hexadecimal, and none of SORT's weights is empty or out of range. */
  doublesAreStrictlyDecimal: ['valkey-9.1'],

  /** A small hash or sorted set is a ziplist, in which a score of -0 keeps its sign. */
  usesZiplists: before('7.0'),
  /** A list is a quicklist, however short. */
  listsAreQuicklists: before('7.2'),
  /** The number of members in one command does not choose the encoding. */
  encodingIgnoresBatchSize: before('7.2'),
  /** A value is allocated with its key, so no integer is shared, and a long key leaves less room for an embstr. */
  embedsKeys: ['8.6', ...VALKEY],
  /** A time to live is in that allocation too. */
  embedsExpiry: VALKEY,
  /** That allocation may take 128 bytes, not 64. */
  embedsLongerStrings: ['valkey-9.1'],
  /** RENAME and MOVE keep a key's access frequency. */
  frequencyFollowsValue: before('7.2'),

  /** Bad counts, and a few other mistakes in commands on lists, sets, sorted sets and places, have other errors. */
  hasOldCollectionErrors: before('7.0'),
  /** A command that stores its result counts no hit or miss on its sources, and announces no `keymiss`. */
  storesCountNoMisses: before('7.0'),
  /** A stored result is a new key even where one had its name, so it wakes the clients that wait for it. */
  storesCreateKeyAnew: before('7.0'),
  /** A timeout is rounded down to milliseconds, so a very short one waits for ever. */
  timeoutsRoundDown: before('7.0'),
  /** No timeout is out of range, and one that 64 bits cannot hold is called negative. */
  timeoutsOverflow: before('7.2'),
  /** LSET's index and LREM's count may be any 64-bit integer. */
  listIndexesHave64Bits: before('7.2'),
  /** SRANDMEMBER with a count gives a set in RESP3. */
  srandmemberGivesSet: before('7.0'),
  /** ZADD has no GT or LT. */
  zaddLacksComparisons: before('6.2'),
  /** ZRANGE takes only ranks, and each command for a range reads its bounds first and knows only its own options. */
  zrangeTakesOnlyRanks: before('6.2'),
  /** A negative offset in LIMIT selects nothing in a skiplist either. */
  negativeOffsetSelectsNothing: [...before('7.2'), '8.6'],
  /** GEOADD has no NX, XX or CH, and COUNT has no ANY. */
  geoLacksOptions: before('6.2'),
  /** A unit of length must be in lower case. */
  geoUnitsAreLowerCase: before('7.0'),
  /** GEORADIUS on a missing key gives an empty list, without reading its arguments or storing anything. */
  georadiusStopsAtMissingKey: before('7.0'),
  /** GEOSEARCH takes BYPOLYGON. */
  geosearchTakesPolygon: ['valkey-9.1'],
  /** The error for a search round a missing member names the member. */
  geoNamesMissingMember: ['valkey-9.1'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof collectionsTraits> {}
}
