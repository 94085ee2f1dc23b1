import type { TraitsOf } from '../../engine/traits'
import { before, type Declared, VALKEY } from './ranges'

export const stringsTraits = {
  /** SET has no GET, EXAT or PXAT. */
  setLacksGetAndTimestamps: before('6.2'),
  /** SET takes GET, but not together with NX. */
  setRefusesNxWithGet: before('7.0'),
  /** SET takes IFEQ, once, and without NX or XX. */
  setTakesIfeq: VALKEY,
  /** SET takes IFEQ, IFNE, IFDEQ or IFDNE, which NX or XX may follow. */
  setTakesFourComparisons: ['8.6'],
  /** MSETEX has Valkey's errors, and announces `set` before `expire`. */
  msetexIsValkeys: ['valkey-9.1'],
  /** The errors for a bad time and for an odd number of MSET's arguments name the command in other ways. */
  hasOldStringErrors: before('7.0'),
  /** A key that is given a time in the past counts as expired, not as deleted, and SET does not store it first. */
  pastTimeExpiresAtOnce: VALKEY,
  /** A time or a negated decrement that passes 64 bits wraps around, and is not refused. */
  overflowWraps: before('7.0'),
  /** GETEX checks its time before it looks for the key. */
  getexChecksTimeFirst: ['valkey-9.1'],
  /** HINCRBYFLOAT finds fault with an infinite increment only when it has the sum. */
  hincrbyfloatTakesInfinity: before('7.0'),
  /** SELECT, MOVE and SWAPDB have other errors for a bad index. */
  hasOldIndexErrors: before('7.0'),
  /** FLUSHDB and FLUSHALL have no SYNC. */
  flushLacksSync: before('6.2'),
  /** A cursor may be empty or negative, and may not start with a space. */
  cursorMayBeNegative: before('7.2'),
  /** HSCAN has no NOVALUES. */
  scanLacksNovalues: before('7.4'),
  /** ZSCAN has NOSCORES. */
  scanTakesNoscores: VALKEY,
  /** SCAN refuses a TYPE that it does not know. */
  scanChecksType: VALKEY,
  /** BITCOUNT and BITPOS have no BIT or BYTE. */
  bitRangesLackUnit: before('7.0'),
  /** BITCOUNT and BITPOS answer for a missing key, or one of another type, before they read their range. */
  bitRangesAreReadLast: before('7.2'),
  /** BITCOUNT takes a start without an end. */
  bitcountEndIsOptional: VALKEY,
  /** SETBIT and BITFIELD count as a write even where no bit changes. */
  unchangedBitsAreWrites: before('7.0'),
  /** PFCOUNT of one key looks it up as a write does, which is neither a hit nor a miss. */
  pfcountCountsNoMiss: before('7.0'),
  /** BITOP has DIFF, DIFF1, ANDOR and ONE. */
  bitopHasSetOperations: ['8.6'],
  /** HSETEX is missing, or misreads a key named `fields`, so HINCRBYFLOAT is not logged as one. */
  effectsAvoidHsetex: [...before('8.0'), 'valkey-9.1'],
  /** The options of HEXPIRE, HGETEX and HSETEX may also follow the fields. */
  fieldOptionsComeInAnyOrder: ['8.6'],
  /** Field expiry is Valkey's own, with other options, errors, events and encoding. */
  fieldExpiryIsValkeys: ['valkey-9.1'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof stringsTraits> {}
}
