import { allocated } from './footprint/allocation'
import { EMPTY_LISTPACK_BYTES, packedStringBytes } from './footprint/listpack'
import { QuicklistLayout } from './footprint/quicklist'
import type { Collection, EncodingLimits } from './value'

export type ListEnd = 'left' | 'right'

const MIN_CAPACITY = 4
/** The byte limit where `list-max-listpack-size` gives a number of elements. */
const DEFAULT_LISTPACK_BYTES = 8192

/**
 * A list in a ring buffer: O(1) at both ends and by index. Indexes run from 0 at the left and must be in range.
 *
 * It becomes a quicklist when it outgrows one listpack, and a listpack again when one node of half that size is left.
 */
export class ListValue implements Collection {
  readonly type = 'list'
  size = 0
  private layout: QuicklistLayout | undefined = undefined
  private packedBytes = EMPTY_LISTPACK_BYTES
  /** The length is a power of two, and unused slots hold the empty string. */
  private slots = new Array<string>(MIN_CAPACITY).fill('')
  private head = 0

  constructor(private readonly limits: EncodingLimits) {}

  get encoding(): 'listpack' | 'quicklist' {
    return this.layout ? 'quicklist' : 'listpack'
  }

  get footprint(): number {
    return this.layout?.footprint ?? allocated(this.packedBytes)
  }

  /** A positive setting counts elements. */
  get maxNodeCount(): number {
    const setting = this.limits['list-max-listpack-size']
    return setting < 0 ? Infinity : Math.max(setting, 1)
  }

  /** The settings -1 to -5 stand for 4 to 64 KB. */
  get maxNodeBytes(): number {
    const setting = this.limits['list-max-listpack-size']
    return setting < 0 ? 2048 << Math.min(-setting, 5) : DEFAULT_LISTPACK_BYTES
  }

  /** The elements, node by node. */
  nodes(): string[][] {
    let start = 0
    return (this.layout?.counts() ?? [this.size]).map((count) => this.slice(start, (start += count)))
  }

  /** Adds elements at the right as a node of their own, which makes this a quicklist. */
  appendNode(elements: readonly string[], isPlain: boolean): void {
    const layout = this.expand()
    const before = this.packedBytes
    for (const element of elements) this.store(this.size, element)
    const bytes = isPlain ? elements[0].length : EMPTY_LISTPACK_BYTES + this.packedBytes - before
    layout.appendNode(elements.length, bytes, isPlain)
  }

  /** Makes this a listpack if it is one node that fits in a `share` of one. */
  pack(share = 1): void {
    if (this.layout?.isOneListpack && this.fitsListpack(this.size, this.packedBytes, share)) this.layout = undefined
  }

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
    if (!this.fitsListpack(this.size + elements.length, bytes, 1)) this.expand()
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
    if (this.layout && !this.layout.replace(index, element)) {
      this.layout.insert(index, element)
      this.layout.remove(index + 1, this.at(index))
    }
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
      this.layout?.remove(end === 'left' ? 0 : this.size, element)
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
    while (searched < this.size && removed < limit) {
      const index = indexAt(searched++)
      if (this.at(index) !== element) continue
      this.layout?.remove(from === 'left' ? index - removed : index, element)
      removed++
    }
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
    copy.layout = this.layout?.clone(copy)
    copy.packedBytes = this.packedBytes
    return copy
  }

  private slotOf(index: number): number {
    return (this.head + index) & (this.slots.length - 1)
  }

  private put(index: number, element: string): void {
    this.slots[this.slotOf(index)] = element
  }

  private expand(): QuicklistLayout {
    if (this.layout) return this.layout
    this.layout = new QuicklistLayout(this)
    if (this.size > 0) this.layout.appendNode(this.size, this.packedBytes)
    return this.layout
  }

  private place(index: number, element: string): void {
    this.layout?.insert(index, element)
    this.store(index, element)
  }

  /** Opens a gap at `index` by moving the shorter side, and fills it. */
  private store(index: number, element: string): void {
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
    this.packedBytes += copies * packedStringBytes(element)
  }

  private compact(): void {
    this.pack(1 / 2)
    let capacity = this.slots.length
    while (capacity > MIN_CAPACITY && this.size <= capacity / 4) capacity /= 2
    if (capacity < this.slots.length) this.resize(capacity)
  }

  /** `share` scales the limit that is set. */
  private fitsListpack(count: number, bytes: number, share: number): boolean {
    if (this.limits['list-max-listpack-size'] < 0) return bytes <= share * this.maxNodeBytes
    return count <= share * this.maxNodeCount && bytes <= this.maxNodeBytes
  }
}
