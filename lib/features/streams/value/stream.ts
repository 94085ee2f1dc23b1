import type { Traits } from '../../../engine/traits'
import { inPairs } from '../../../protocol/reply'
import type { Int64 } from '../../../structures/numbers'
import type { Collection, Decoder, EncodingLimits } from '../../../structures/value'
import type { ConsumerGroup } from './group'
import { compareIds, formatId, MAX_ID, MIN_ID, nextId, type StreamId } from './id'
import { countBefore } from './id-index'
import { Idempotency } from './idempotency'
import { type Slot, type StreamEntry, StreamNode, totalLength } from './node'
import { addToCounter } from './progress'
import { RadixIndex } from './radix-index'
import { Tally } from './tally'

const LARGEST_NODE_BYTES = 2 ** 30
const STREAM_HEADER_BYTES = 80
const MOST_RESERVED_BYTES = 4096

/** What a trim keeps: the newest `maxLength` entries, or those from `minId` on. */
export type Retention = { readonly maxLength: number } | { readonly minId: StreamId }

/** A log of entries in order of id, divided into nodes where Redis divides it, and its consumer groups. */
export class StreamValue implements Collection {
  readonly type = 'stream'
  readonly encoding = 'stream'
  readonly outlivesElements = true
  readonly holdsDates = true
  private readonly tally = new Tally()
  private readonly groupsByName = new Map<string, ConsumerGroup>()
  readonly nodes = new RadixIndex<StreamNode>(this.tally)
  size = 0
  /** The id of the first entry, or 0-0 if there is none. */
  firstId = MIN_ID
  /** New ids must be greater. It outlives its entry. */
  lastId = MIN_ID
  /** The greatest id that `delete` has removed. Trimming does not count. */
  maxDeletedId = MIN_ID
  entriesAdded: Int64 = 0
  /** Only in a version that has idempotent producers. */
  idempotency: Idempotency | undefined = undefined

  constructor(private readonly limits: EncodingLimits) {
    const { 'stream-idmp-duration': seconds, 'stream-idmp-maxsize': maxSize } = limits
    if (seconds && maxSize) this.idempotency = new Idempotency(seconds, maxSize)
  }

  get firstEntry(): StreamEntry | undefined {
    return this.range(MIN_ID, MAX_ID, 1)[0]
  }

  get lastEntry(): StreamEntry | undefined {
    return this.reverseRange(MIN_ID, MAX_ID, 1)[0]
  }

  get groups(): ReadonlyMap<string, ConsumerGroup> {
    return this.groupsByName
  }

  get radixTreeSize(): number {
    return this.nodes.treeNodes
  }

  get footprint(): number {
    return STREAM_HEADER_BYTES + this.tally.footprint
  }

  get overstatedBytes(): number {
    return this.tally.overstatedBytes
  }

  /** Its name must be new. */
  addGroup(group: ConsumerGroup): void {
    this.groupsByName.set(group.name, group)
    group.tally.join(this.tally)
  }

  /** Returns whether the group existed. */
  removeGroup(name: string): boolean {
    this.groups.get(name)?.tally.leave()
    return this.groupsByName.delete(name)
  }

  /** `id` must be greater than `lastId`. The stream keeps `fields`. */
  append(id: StreamId, fields: readonly string[], traits: Traits = {}): void {
    const { last } = this.nodes
    const node = last && this.hasRoom(last, totalLength(fields), traits) ? last : this.startNode(id, fields)
    const before = node.footprint
    node.append(id, fields)
    this.tally.add(node.footprint - before)
    if (this.size++ === 0) this.firstId = id
    this.lastId = id
    this.entriesAdded = addToCounter(this.entriesAdded, 1)
  }

  /** Takes over a node whose ids follow all those present. The caller sets the stream's ids and `entriesAdded`. */
  appendNode(node: StreamNode): void {
    this.nodes.insert(node)
    this.size += node.liveCount
    this.tally.add(node.footprint)
  }

  /** `id` must not precede any entry. Deleted entries beyond it are forgotten, so that new ones stay in order. */
  setLastId(id: StreamId): void {
    this.lastId = id
    for (let node = this.nodes.last; node && compareIds(node.lastId, id) > 0; node = this.nodes.last) {
      this.removeNode(node)
      if (node.liveCount > 0) this.appendNode(node.upTo(id))
    }
  }

  get(id: StreamId): StreamEntry | undefined {
    return this.nodes.floor(id)?.findLive(id)
  }

  /** The first `limit` entries from `start` to `end`, inclusive. */
  range(start = MIN_ID, end = MAX_ID, limit = Infinity): StreamEntry[] {
    const found: StreamEntry[] = []
    this.nodes.ascend(this.nodes.floor(start)?.id ?? start, ({ slots }) => {
      for (let i = countBefore(slots, start); i < slots.length; i++) {
        if (found.length >= limit || compareIds(slots[i].id, end) > 0) return false
        if (!slots[i].isDeleted) found.push(slots[i])
      }
      return true
    })
    return found
  }

  /** The last `limit` entries from `start` to `end`, inclusive, newest first. */
  reverseRange(start: StreamId, end: StreamId, limit: number): StreamEntry[] {
    const found: StreamEntry[] = []
    this.nodes.descend(end, ({ slots }) => {
      for (let i = countBefore(slots, end, true) - 1; i >= 0; i--) {
        if (found.length >= limit || compareIds(slots[i].id, start) < 0) return false
        if (!slots[i].isDeleted) found.push(slots[i])
      }
      return true
    })
    return found
  }

  after(id: StreamId, limit: number): StreamEntry[] {
    const start = nextId(id)
    return start ? this.range(start, MAX_ID, limit) : []
  }

  /** Returns whether the entry existed. */
  delete(id: StreamId): boolean {
    const node = this.nodes.floor(id)
    const slot = node?.findLive(id)
    if (!node || !slot) return false
    this.removeSlot(node, slot)
    if (node.liveCount === 0) this.removeNode(node)
    if (compareIds(id, this.maxDeletedId) > 0) this.maxDeletedId = id
    if (compareIds(id, this.firstId) === 0) this.refreshFirstId()
    return true
  }

  /** Removes the oldest nodes of which nothing is to be kept, up to `limit` entries. Returns how many entries went. */
  trimNodes(keep: Retention, limit: number): number {
    const sizeBefore = this.size
    for (let node = this.nodes.first; node; node = this.nodes.first) {
      const isUnwanted =
        'minId' in keep
          ? compareIds(node.lastId, keep.minId) < 0
          : this.size > keep.maxLength && this.size - node.liveCount >= keep.maxLength
      if (!isUnwanted || sizeBefore - this.size + node.liveCount > limit) break
      this.removeNode(node)
    }
    if (this.size < sizeBefore) this.refreshFirstId()
    return sizeBefore - this.size
  }

  /** Removes every entry that is not to be kept. Returns how many went. */
  trim(keep: Retention): number {
    const sizeBefore = this.size
    this.trimNodes(keep, Infinity)
    const node = this.nodes.first
    if (!node) return sizeBefore
    for (let i = countBefore(node.slots, this.firstId); i < node.slots.length; i++) {
      const slot = node.slots[i]
      if ('minId' in keep ? compareIds(slot.id, keep.minId) >= 0 : this.size <= keep.maxLength) break
      if (!slot.isDeleted) this.removeSlot(node, slot)
    }
    if (this.size < sizeBefore) this.refreshFirstId()
    return sizeBefore - this.size
  }

  /**
   * Goes through the entries that are not to be kept, oldest first, and removes those that `release` lets go. It stops
   * before a node that could take it beyond `limit`. Returns how many entries went.
   */
  trimEach(keep: Retention, limit: number, release: (id: StreamId) => boolean): number {
    const sizeBefore = this.size
    const isKept = (id: StreamId): boolean =>
      'minId' in keep ? compareIds(id, keep.minId) >= 0 : this.size <= keep.maxLength
    for (const node of this.nodes.range()) {
      if (isKept(node.id) || sizeBefore - this.size + node.liveCount > limit) break
      for (const slot of node.slots) {
        if (isKept(slot.id)) break
        if (!slot.isDeleted && release(slot.id)) this.removeSlot(node, slot)
      }
      if (node.liveCount === 0) this.removeNode(node)
    }
    if (this.size < sizeBefore) this.refreshFirstId()
    return sizeBefore - this.size
  }

  rows(): string[][] {
    return this.range().map(({ id, fields }) => [formatId(id), ...fields])
  }

  toData({ value, object }: Decoder): unknown {
    const fieldsOf = (flat: readonly string[]): unknown =>
      object(inPairs(flat).map(([name, text]) => [name, value(text)]))
    return object([['$stream', object(this.range().map(({ id, fields }) => [formatId(id), fieldsOf(fields)]))]])
  }

  /** Ids are data, and stay as they are. */
  shiftDates(milliseconds: number): void {
    for (const group of this.groups.values()) group.shiftDates(milliseconds)
  }

  clone(limits: EncodingLimits): StreamValue {
    const copy = new StreamValue(limits)
    for (const node of this.nodes.range()) copy.appendNode(node.clone())
    for (const group of this.groups.values()) copy.addGroup(group.clone())
    copy.firstId = this.firstId
    copy.lastId = this.lastId
    copy.maxDeletedId = this.maxDeletedId
    copy.entriesAdded = this.entriesAdded
    copy.idempotency = this.idempotency?.clone()
    return copy
  }

  private hasRoom(node: StreamNode, length: number, traits: Traits): boolean {
    const maxBytes = Math.min(this.limits['stream-node-max-bytes'] || Infinity, LARGEST_NODE_BYTES)
    const maxEntries = this.limits['stream-node-max-entries'] || Infinity
    const entries = traits.nodesCountLiveEntries ? node.liveCount : node.slots.length
    return entries < maxEntries && node.packedBytes + length < maxBytes
  }

  /** The node before it gives back the room that it has not used. */
  private startNode(id: StreamId, fields: readonly string[]): StreamNode {
    const { last } = this.nodes
    if (last) {
      const before = last.footprint
      last.reservedBytes = 0
      this.tally.add(last.footprint - before)
    }
    const names = fields.filter((_, i) => i % 2 === 0)
    const node = new StreamNode(id, names)
    node.reservedBytes = Math.min(this.limits['stream-node-max-bytes'] || Infinity, MOST_RESERVED_BYTES)
    this.appendNode(node)
    return node
  }

  private removeSlot(node: StreamNode, slot: Slot): void {
    const before = node.footprint
    node.markDeleted(slot)
    this.size--
    this.tally.add(node.footprint - before)
  }

  private removeNode(node: StreamNode): void {
    this.nodes.remove(node.id)
    this.size -= node.liveCount
    this.tally.add(-node.footprint)
  }

  private refreshFirstId(): void {
    this.firstId = this.range(this.firstId, MAX_ID, 1)[0]?.id ?? MIN_ID
  }
}
