import { allocated } from './allocation'
import { EMPTY_LISTPACK_BYTES, packedStringBytes } from './listpack'

const QUICKLIST_HEADER_BYTES = 40
const NODE_HEADER_BYTES = 40
/** Redis judges whether an element fits a node by its length plus this. */
const ELEMENT_ALLOWANCE = 8

/** The list whose elements the nodes divide. */
export interface Elements {
  readonly maxNodeCount: number
  readonly maxNodeBytes: number
  at(index: number): string
}

interface Node {
  count: number
  bytes: number
  /** It holds one element that is too long for a listpack. */
  readonly isPlain: boolean
  previous: Node | undefined
  next: Node | undefined
}

const footprintOf = (node: Node): number => NODE_HEADER_BYTES + allocated(node.bytes)

/**
 * Where Redis would divide a long list into nodes, and their sizes. It holds no element. A change at an end is O(1),
 * and one elsewhere walks the nodes from the previous change. Tell it of an insertion or replacement first.
 */
export class QuicklistLayout {
  footprint = QUICKLIST_HEADER_BYTES
  private size = 0
  private head: Node | undefined = undefined
  private tail: Node | undefined = undefined
  /** The node of the previous change, and the index of its first element. */
  private recent: Node | undefined = undefined
  private recentStart = 0

  constructor(private readonly list: Elements) {}

  get isOneListpack(): boolean {
    return this.head === this.tail && !this.head?.isPlain
  }

  /** The number of elements in each node. */
  counts(): number[] {
    const counts: number[] = []
    for (let node = this.head; node; node = node.next) counts.push(node.count)
    return counts
  }

  /** Adds a last node, whose listpack or plain element takes `bytes`. */
  appendNode(count: number, bytes: number, isPlain = false): void {
    this.link(this.tail, count, bytes, isPlain)
    this.size += count
  }

  insert(index: number, element: string): void {
    const isPlain = element.length > this.list.maxNodeBytes
    const hasRoom = (node: Node | undefined): node is Node =>
      node !== undefined &&
      !node.isPlain &&
      node.count < this.list.maxNodeCount &&
      node.bytes + element.length + ELEMENT_ALLOWANCE <= this.list.maxNodeBytes

    const before = index > 0 ? this.locate(index - 1) : undefined
    if (before && !hasRoom(before)) this.split(before, index)
    const after = before ? before.next : this.head
    if (hasRoom(before)) this.resize(before, 1, packedStringBytes(element))
    else if (hasRoom(after)) this.resize(after, 1, packedStringBytes(element))
    else this.link(before, 1, isPlain ? element.length : EMPTY_LISTPACK_BYTES + packedStringBytes(element), isPlain)
    if (!before) this.recent = undefined
    this.size++
  }

  remove(index: number, element: string): void {
    const node = this.locate(index)
    if (node.count > 1) this.resize(node, -1, -packedStringBytes(element))
    else this.unlink(node)
    this.size--
  }

  /** Returns false, having done nothing, if a plain node is involved: that takes a removal and an insertion. */
  replace(index: number, element: string): boolean {
    const node = this.locate(index)
    if (node.isPlain || element.length > this.list.maxNodeBytes) return false
    this.resize(node, 0, packedStringBytes(element) - packedStringBytes(this.list.at(index)))
    return true
  }

  clone(list: Elements): QuicklistLayout {
    const copy = new QuicklistLayout(list)
    for (let node = this.head; node; node = node.next) copy.appendNode(node.count, node.bytes, node.isPlain)
    return copy
  }

  private locate(index: number): Node {
    let node = this.recent
    let start = this.recentStart
    const tailStart = this.size - this.tail!.count
    if (index >= tailStart) {
      node = this.tail!
      start = tailStart
    } else if (!node || index < this.head!.count) {
      node = this.head!
      start = 0
    }
    for (; index < start; start -= node.count) node = node.previous!
    for (; index >= start + node.count; node = node.next!) start += node.count
    this.recent = node
    this.recentStart = start
    return node
  }

  /** Moves the elements from `index` on, of the node just located, to a new node. */
  private split(node: Node, index: number): void {
    const end = this.recentStart + node.count
    if (index === end) return
    let bytes = 0
    for (let i = index; i < end; i++) bytes += packedStringBytes(this.list.at(i))
    this.resize(node, index - end, -bytes)
    const { next } = node
    const { maxNodeCount, maxNodeBytes } = this.list
    const fitsNext =
      next && !next.isPlain && next.count + end - index <= maxNodeCount && next.bytes + bytes <= maxNodeBytes
    if (fitsNext) this.resize(next, end - index, bytes)
    else this.link(node, end - index, EMPTY_LISTPACK_BYTES + bytes, false)
  }

  private resize(node: Node, count: number, bytes: number): void {
    this.footprint -= footprintOf(node)
    node.count += count
    node.bytes += bytes
    this.footprint += footprintOf(node)
  }

  private link(previous: Node | undefined, count: number, bytes: number, isPlain: boolean): void {
    const next = previous ? previous.next : this.head
    const node = { count, bytes, isPlain, previous, next }
    if (previous) previous.next = node
    else this.head = node
    if (next) next.previous = node
    else this.tail = node
    this.footprint += footprintOf(node)
  }

  /** For the node just located. */
  private unlink(node: Node): void {
    const { previous, next } = node
    if (previous) previous.next = next
    else this.head = next
    if (next) next.previous = previous
    else this.tail = previous
    this.recent = next
    this.footprint -= footprintOf(node)
  }
}
