import { parseInt64 } from './numbers'
import type { Collection, EncodingLimits } from './value'

export type ListEnd = 'left' | 'right'

const MIN_CAPACITY = 4
const EMPTY_LISTPACK_BYTES = 7
/** The byte limit where `list-max-listpack-size` gives a number of elements. */
const DEFAULT_LISTPACK_BYTES = 8192
/** The widths of the integers that take 3, 4, 5 and 6 bytes in a listpack. */
const INTEGER_BOUNDS = [13, 16, 24, 32].map((bits) => 2 ** (bits - 1))

/** The room that an element takes in a listpack, with its header and trailing length. */
function packedSize(element: string): number {
  const integer = element.length <= 20 ? parseInt64(element) : undefined
  if (integer === undefined) {
    const size = element.length + (element.length < 64 ? 1 : element.length < 4096 ? 2 : 5)
    return size + (size < 128 ? 1 : size < 16383 ? 2 : 3)
  }
  if (integer >= 0 && integer < 128) return 2
  const width = INTEGER_BOUNDS.findIndex((bound) => integer >= -bound && integer < bound)
  return width < 0 ? 10 : width + 3
}

/**
 * A list in a ring buffer: O(1) at both ends and by index. Indexes run from 0 at the left and must be in range.
 *
 * It becomes a quicklist when it outgrows one listpack, and a listpack again at half that size. Nodes are
 * not modelled, so a shrunken list that Redis still holds in two nodes is reported as a listpack early.
 */
export class ListValue implements Collection {
  readonly type = 'list'
  encoding: 'listpack' | 'quicklist' = 'listpack'
  size = 0
  payloadBytes = 0
  private packedBytes = EMPTY_LISTPACK_BYTES
  /** The length is a power of two, and unused slots hold the empty string. */
  private slots = new Array<string>(MIN_CAPACITY).fill('')
  private head = 0

  constructor(private readonly limits: EncodingLimits) {}

  at(index: number): string {
    return this.slots[this.slotOf(index)]
  }

  /** The elements from `start` up to, but without, `end`. */
  slice(start = 0, end = this.size): string[] {
    const elements: string[] = []
    for (let index = start; index < end; index++) elements.push(this.at(index))
    return elements
  }

  /** The index of the leftmost match, or -1. */
  indexOf(element: string): number {
    for (let index = 0; index < this.size; index++) if (this.at(index) === element) return index
    return -1
  }

  /** Chooses the encoding ahead of adding `elements`, judging them by length alone, as Redis does. */
  prepareFor(elements: readonly string[]): void {
    const bytes = elements.reduce((sum, element) => sum + element.length, this.packedBytes)
    if (!this.fitsListpack(this.size + elements.length, bytes, 1)) this.encoding = 'quicklist'
  }

  /** Pushes each element in turn, so that on the left they end up reversed. */
  push(end: ListEnd, elements: readonly string[]): void {
    this.prepareFor(elements)
    for (const element of elements) this.place(end === 'left' ? 0 : this.size, element)
  }

  /** Puts an element before the one at `index`, or last if that is `size`. */
  insert(index: number, element: string): void {
    this.prepareFor([element])
    this.place(index, element)
  }

  set(index: number, element: string): void {
    this.prepareFor([element])
    this.account(this.at(index), -1)
    this.account(element, 1)
    this.put(index, element)
    this.compact()
  }

  /** Removes up to `count` elements, and returns them outermost first. */
  pop(end: ListEnd, count: number): string[] {
    const popped: string[] = []
    while (popped.length < count && this.size > 0) {
      const element = this.vacate(end)
      this.account(element, -1)
      popped.push(element)
    }
    this.compact()
    return popped
  }

  /** Removes the `limit` matches nearest to `from`, in time that grows with the distance searched. Returns how many. */
  remove(element: string, from: ListEnd, limit: number): number {
    const indexAt = (distance: number): number => (from === 'left' ? distance : this.size - 1 - distance)
    let removed = 0
    let searched = 0
    while (searched < this.size && removed < limit) if (this.at(indexAt(searched++)) === element) removed++
    if (removed === 0) return 0

    // The survivors move inwards, which leaves the gap at the end where the search began.
    let target = searched
    while (searched > 0) {
      const candidate = this.at(indexAt(--searched))
      if (candidate !== element) this.put(indexAt(--target), candidate)
    }
    for (let i = 0; i < removed; i++) this.vacate(from)
    this.account(element, -removed)
    this.compact()
    return removed
  }

  clone(limits: EncodingLimits): ListValue {
    const copy = new ListValue(limits)
    copy.slots = this.slots.slice()
    copy.head = this.head
    copy.size = this.size
    copy.encoding = this.encoding
    copy.payloadBytes = this.payloadBytes
    copy.packedBytes = this.packedBytes
    return copy
  }

  private slotOf(index: number): number {
    return (this.head + index) & (this.slots.length - 1)
  }

  private put(index: number, element: string): void {
    this.slots[this.slotOf(index)] = element
  }

  /** Opens a gap at `index` by moving the shorter side, and fills it. */
  private place(index: number, element: string): void {
    if (this.size === this.slots.length) this.resize(this.size * 2)
    if (index < this.size / 2) {
      this.head = this.slotOf(-1)
      for (let i = 0; i < index; i++) this.put(i, this.at(i + 1))
    } else for (let i = this.size; i > index; i--) this.put(i, this.at(i - 1))
    this.put(index, element)
    this.size++
    this.account(element, 1)
  }

  /** Gives up the slot at one end, and returns what it held. */
  private vacate(end: ListEnd): string {
    const index = end === 'left' ? 0 : this.size - 1
    const element = this.at(index)
    this.put(index, '')
    if (end === 'left') this.head = this.slotOf(1)
    this.size--
    return element
  }

  private resize(capacity: number): void {
    const slots = new Array<string>(capacity).fill('')
    for (let index = 0; index < this.size; index++) slots[index] = this.at(index)
    this.slots = slots
    this.head = 0
  }

  private account(element: string, copies: number): void {
    this.payloadBytes += copies * element.length
    this.packedBytes += copies * packedSize(element)
  }

  private compact(): void {
    if (this.encoding === 'quicklist' && this.fitsListpack(this.size, this.packedBytes, 1 / 2))
      this.encoding = 'listpack'
    let capacity = this.slots.length
    while (capacity > MIN_CAPACITY && this.size <= capacity / 4) capacity /= 2
    if (capacity < this.slots.length) this.resize(capacity)
  }

  /** A positive setting counts elements; -1 to -5 stand for 4 to 64 KB. `share` scales the limit. */
  private fitsListpack(count: number, bytes: number, share: number): boolean {
    const setting = this.limits['list-max-listpack-size']
    if (setting < 0) return bytes <= share * (2048 << Math.min(-setting, 5))
    return count <= share * Math.max(setting, 1) && bytes <= DEFAULT_LISTPACK_BYTES
  }
}
