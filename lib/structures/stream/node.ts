import { parseInt64 } from '../numbers'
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

const LISTPACK_FRAME_BYTES = 7
/** Listpack integers beyond 0 to 127: the magnitude that each form holds, and its size. */
const INTEGER_FORMS = [
  { below: 2 ** 12, bytes: 3 },
  { below: 2 ** 15, bytes: 4 },
  { below: 2 ** 23, bytes: 5 },
  { below: 2 ** 31, bytes: 6 },
]

function packedIntegerBytes(value: number | bigint): number {
  if (value >= 0 && value < 128) return 2
  for (const { below, bytes } of INTEGER_FORMS) if (value >= -below && value < below) return bytes
  return 10
}

function packedStringBytes(text: string): number {
  const integer = text.length <= 20 ? parseInt64(text) : undefined
  if (integer !== undefined) return packedIntegerBytes(integer)
  const bytes = text.length + (text.length < 64 ? 1 : text.length < 4096 ? 2 : 5)
  return bytes + (bytes < 128 ? 1 : bytes < 2 ** 14 - 1 ? 2 : bytes < 2 ** 21 - 1 ? 3 : bytes < 2 ** 28 - 1 ? 4 : 5)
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
  /** The total length of the live entries' strings. */
  payloadBytes = 0
  private bytesBesideCounts: number

  constructor(
    /** The id that the entries' ids are stored relative to: that of the first. */
    readonly id: StreamId,
    /** An entry with exactly these field names does not store them again. */
    readonly sharedNames: readonly string[],
  ) {
    this.bytesBesideCounts = LISTPACK_FRAME_BYTES + packedIntegerBytes(sharedNames.length) + packedIntegerBytes(0)
    for (const name of sharedNames) this.bytesBesideCounts += packedStringBytes(name)
  }

  get deletedCount(): number {
    return this.slots.length - this.liveCount
  }

  /** The size of the listpack. */
  get packedBytes(): number {
    return this.bytesBesideCounts + packedIntegerBytes(this.liveCount) + packedIntegerBytes(this.deletedCount)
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
    this.payloadBytes += totalLength(fields)
    return slot
  }

  findLive(id: StreamId): Slot | undefined {
    const slot: Slot | undefined = this.slots[countBefore(this.slots, id)]
    return slot && !slot.isDeleted && compareIds(slot.id, id) === 0 ? slot : undefined
  }

  markDeleted(slot: Slot): void {
    slot.isDeleted = true
    this.liveCount--
    this.payloadBytes -= totalLength(slot.fields)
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
    copy.payloadBytes = this.payloadBytes
    copy.bytesBesideCounts = this.bytesBesideCounts
    return copy
  }
}
