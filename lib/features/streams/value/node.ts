import { allocated } from '../../../structures/footprint/allocation'
import { EMPTY_LISTPACK_BYTES, packedIntegerBytes, packedStringBytes } from '../../../structures/footprint/listpack'
import { compareIds, type StreamId, wrappedDifference } from './id'
import { countBefore } from './id-index'

export interface StreamEntry {
  readonly id: StreamId
  /** Names and values, alternating. */
  readonly fields: readonly string[]
}

/** An entry's place in a node. It stays when the entry is deleted, until the whole node goes. */
export interface Slot extends StreamEntry {
  isDeleted: boolean
}

export function totalLength(strings: readonly string[]): number {
  let length = 0
  for (const text of strings) length += text.length
  return length
}

/** A run of entries that Redis would keep in one listpack. Approximate trimming removes whole nodes only. */
export class StreamNode {
  readonly slots: Slot[] = []
  liveCount = 0
  /** The room that Redis sets aside in a node that is still being filled. */
  reservedBytes = 0
  private bytesBesideCounts: number

  constructor(
    /** The id that the entries' ids are stored relative to: that of the first. */
    readonly id: StreamId,
    /** An entry with exactly these field names does not store them again. */
    readonly sharedNames: readonly string[],
  ) {
    this.bytesBesideCounts = EMPTY_LISTPACK_BYTES + packedIntegerBytes(sharedNames.length) + packedIntegerBytes(0)
    for (const name of sharedNames) this.bytesBesideCounts += packedStringBytes(name)
  }

  get deletedCount(): number {
    return this.slots.length - this.liveCount
  }

  /** The size of the listpack. */
  get packedBytes(): number {
    return this.bytesBesideCounts + packedIntegerBytes(this.liveCount) + packedIntegerBytes(this.deletedCount)
  }

  get footprint(): number {
    return allocated(Math.max(this.packedBytes, this.reservedBytes))
  }

  /** The greatest id, even if that entry has been deleted. */
  get lastId(): StreamId {
    return this.slots[this.slots.length - 1].id
  }

  hasSharedNames(fields: readonly string[]): boolean {
    return fields.length === 2 * this.sharedNames.length && this.sharedNames.every((name, i) => name === fields[2 * i])
  }

  append(id: StreamId, fields: readonly string[]): Slot {
    const isShared = this.hasSharedNames(fields)
    const pairCount = fields.length / 2
    let bytes = packedIntegerBytes(0) + packedIntegerBytes(isShared ? pairCount + 3 : fields.length + 4)
    bytes += packedIntegerBytes(wrappedDifference(id.ms, this.id.ms))
    bytes += packedIntegerBytes(wrappedDifference(id.seq, this.id.seq))
    if (!isShared) bytes += packedIntegerBytes(pairCount)
    for (let i = 0; i < fields.length; i++) if (!isShared || i % 2 === 1) bytes += packedStringBytes(fields[i])

    const slot = { id, fields, isDeleted: false }
    this.slots.push(slot)
    this.liveCount++
    this.bytesBesideCounts += bytes
    return slot
  }

  findLive(id: StreamId): Slot | undefined {
    const slot: Slot | undefined = this.slots[countBefore(this.slots, id)]
    return slot && !slot.isDeleted && compareIds(slot.id, id) === 0 ? slot : undefined
  }

  markDeleted(slot: Slot): void {
    slot.isDeleted = true
    this.liveCount--
  }

  /** A copy without the slots after `id`. */
  upTo(id: StreamId): StreamNode {
    const copy = new StreamNode(this.id, this.sharedNames)
    for (const slot of this.slots.slice(0, countBefore(this.slots, id, true))) {
      const copied = copy.append(slot.id, slot.fields)
      if (slot.isDeleted) copy.markDeleted(copied)
    }
    return copy
  }

  clone(): StreamNode {
    const copy = new StreamNode(this.id, this.sharedNames)
    for (const slot of this.slots) copy.slots.push({ ...slot })
    copy.liveCount = this.liveCount
    copy.bytesBesideCounts = this.bytesBesideCounts
    return copy
  }
}
