import { Dict, type ScanPage } from './dict'
import { allocated, stringBytes } from './footprint/allocation'
import { EMPTY_LISTPACK_BYTES, packedIntegerBytes, packedStringBytes, packedTextBytes } from './footprint/listpack'
import { bucketsFor, tableBytes } from './footprint/table'
import { type EntryTest, RankTree, type Visitor } from './rank-tree'
import type { Collection, EncodingLimits } from './value'

export interface ScoredMember {
  readonly member: string
  readonly score: number
}

/** The skip list's header and its first node, which has every level. */
const SKIPLIST_BYTES = 688
/** The mean: Redis draws each node's height at random. */
const SKIPLIST_NODE_BYTES = 53

function packedScoreBytes(score: number): number {
  if (Number.isInteger(score) && Math.abs(score) <= 2 ** 62) return packedIntegerBytes(score)
  if (!Number.isFinite(score)) return packedTextBytes(score > 0 ? 'inf'.length : '-inf'.length)
  return packedTextBytes(String(score).length)
}

/** Members with scores, ordered by score and then by member. Ranks count from 0 at the lowest. */
export class SortedSetValue implements Collection {
  readonly type = 'zset'
  private isListpack = true
  /** What the members and scores take in the present encoding. */
  private entryBytes = 0
  private buckets = 0
  private readonly scores = new Dict<number>()
  private readonly order = new RankTree()

  constructor(private readonly limits: EncodingLimits) {}

  get size(): number {
    return this.scores.size
  }

  get encoding(): string {
    return this.isCompact ? 'listpack' : 'skiplist'
  }

  /** Whether Redis would hold this as a listpack. No command turns it back to true. */
  get isCompact(): boolean {
    return this.isListpack
  }

  /** A change measures the entries anew. */
  set isCompact(isCompact: boolean) {
    if (isCompact === this.isListpack) return
    this.isListpack = isCompact
    this.entryBytes = 0
    this.buckets = bucketsFor(this.size)
    for (const [member, score] of this.scores.entries()) this.entryBytes += this.bytesOf(member, score)
  }

  get footprint(): number {
    if (this.isCompact) return allocated(EMPTY_LISTPACK_BYTES + this.entryBytes)
    return SKIPLIST_BYTES + tableBytes(this.size, this.buckets) + this.entryBytes
  }

  /** Announces a batch of members. Redis picks the encoding by their number, whether or not they prove new. */
  expect(count: number): void {
    if (count > this.limits['zset-max-listpack-entries']) this.isCompact = false
  }

  score(member: string): number | undefined {
    return this.scores.get(member)
  }

  /** Adds a member or changes its score, which must not be NaN. Returns whether the member is new. */
  set(member: string, score: number, isZiplist = false): boolean {
    const previous = this.scores.get(member)
    if (previous === score) return false
    if (previous !== undefined) {
      this.order.remove(member, previous)
      this.entryBytes -= this.bytesOf(member, previous)
    } else {
      this.expect(this.size + 1)
      if (member.length > this.limits['zset-max-listpack-value']) this.isCompact = false
      this.buckets = bucketsFor(this.size + 1, this.buckets)
    }
    // A listpack holds whole scores as integers, which have no negative zero. A ziplist holds that as text.
    if (score === 0 && this.isCompact && !isZiplist) score = 0
    this.order.insert(member, score)
    this.entryBytes += this.bytesOf(member, score)
    return this.scores.set(member, score)
  }

  delete(member: string): boolean {
    const score = this.scores.get(member)
    if (score === undefined) return false
    this.scores.delete(member)
    this.order.remove(member, score)
    this.entryBytes -= this.bytesOf(member, score)
    this.buckets = bucketsFor(this.size, this.buckets)
    return true
  }

  rank(member: string): number | undefined {
    const score = this.scores.get(member)
    return score === undefined ? undefined : this.order.rankOf(member, score)
  }

  /** The entry at a rank in [0, size). */
  at(rank: number): ScoredMember {
    return this.slice(rank, rank + 1)[0]
  }

  /** The number of lowest entries that pass `test`, which must fail for all that follow them. O(log n). */
  countLeading(test: EntryTest): number {
    return this.order.countLeading(test)
  }

  /** Visits the ranks in [start, end), from the highest if `reverse`. The visitor must not change the set. */
  walk(start: number, end: number, reverse: boolean, visit: Visitor): void {
    this.order.walk(start, end, reverse, visit)
  }

  slice(start: number, end: number, reverse = false): ScoredMember[] {
    const entries: ScoredMember[] = []
    this.walk(start, end, reverse, (member, score) => entries.push({ member, score }))
    return entries
  }

  /** Removes the ranks in [start, end) and returns them, from the highest if `reverse`. */
  extract(start: number, end: number, reverse = false): ScoredMember[] {
    const entries = this.slice(start, end, reverse)
    for (const { member } of entries) this.delete(member)
    return entries
  }

  /** Members and their scores, in no useful order. */
  unorderedEntries(): IterableIterator<[string, number]> {
    return this.scores.entries()
  }

  /** A compact set gives all its members at once and in order, whatever the cursor. */
  scan(cursor: number, count: number): ScanPage {
    if (!this.isCompact) return this.scores.scan(cursor, count)
    return { cursor: 0, keys: this.slice(0, this.size).map(({ member }) => member) }
  }

  clone(limits: EncodingLimits): SortedSetValue {
    const copy = new SortedSetValue(limits)
    copy.isCompact = this.isCompact
    copy.entryBytes = this.entryBytes
    copy.buckets = bucketsFor(this.size)
    this.walk(0, this.size, false, (member, score) => {
      copy.scores.set(member, score)
      copy.order.insert(member, score)
    })
    return copy
  }

  /** A set of the distinct members given, in the encoding that suits them as a whole. */
  static from(entries: readonly ScoredMember[], limits: EncodingLimits, isZiplist = false): SortedSetValue {
    const zset = new SortedSetValue(limits)
    zset.isCompact = entries.every(({ member }) => member.length <= limits['zset-max-listpack-value'])
    zset.expect(entries.length)
    for (const { member, score } of entries) zset.set(member, score, isZiplist)
    return zset
  }

  private bytesOf(member: string, score: number): number {
    if (this.isCompact) return packedStringBytes(member) + packedScoreBytes(score)
    return SKIPLIST_NODE_BYTES + stringBytes(member.length)
  }
}
