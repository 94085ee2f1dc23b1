import { compareIds, ID_BYTES, type StreamId, type Uint64 } from './id'
import { type Identified, IdIndex } from './id-index'
import type { Tally } from './tally'

const LAST_BYTE = ID_BYTES - 1

const highHalf = (part: Uint64): number => (typeof part === 'number' ? part / 2 ** 32 : Number(part >> 32n))
const lowHalf = (part: Uint64): number => (typeof part === 'number' ? part : Number(part & 0xffffffffn))

function sharedBytesOfParts(a: Uint64, b: Uint64): number {
  const high = highHalf(a) ^ highHalf(b)
  return high !== 0 ? Math.clz32(high) >> 3 : 4 + (Math.clz32(lowHalf(a) ^ lowHalf(b)) >> 3)
}

/** How many leading bytes two ids have in common, or -1 if there is no other. */
function sharedBytes(id: StreamId, other: Identified | undefined): number {
  if (!other) return -1
  const { ms, seq } = other.id
  return id.ms === ms ? 8 + sharedBytesOfParts(id.seq, seq) : sharedBytesOfParts(id.ms, ms)
}

/**
 * An index that counts the nodes of the compressed radix tree in which Redis would keep its ids. That tree has a
 * node for the empty prefix, each whole id, each prefix at which ids part (a fork), and each byte that follows a fork.
 */
export class RadixIndex<T extends Identified> extends IdIndex<T> {
  treeNodes = 1

  /** It keeps `tally` told of its tree. */
  constructor(private readonly tally: Tally) {
    super()
    tally.add(0, this.treeNodes)
  }

  override insert(item: T): void {
    const nodes = this.nodesAddedBy(item.id)
    super.insert(item)
    this.treeNodes += nodes
    this.tally.add(0, nodes, 1)
  }

  override remove(id: StreamId): void {
    super.remove(id)
    const nodes = this.nodesAddedBy(id)
    this.treeNodes -= nodes
    this.tally.add(0, -nodes, -1)
  }

  /** For an id that is not present. */
  private nodesAddedBy(id: StreamId): number {
    if (this.size === 0) return 1
    const before = this.lastPassing((item) => compareIds(item.id, id) < 0)
    const after = this.firstPassing((item) => compareIds(item.id, id) > 0)
    const nearest = sharedBytes(id, before) > sharedBytes(id, after) ? before! : after!
    const depth = sharedBytes(id, nearest)
    const ownNodes = depth === LAST_BYTE ? 1 : 2
    if (this.forksAt(nearest, depth)) return ownNodes
    const isForkNew = depth > 0 && !this.forksAt(nearest, depth - 1)
    const isOtherBranchNew = depth < LAST_BYTE && !this.forksAt(nearest, depth + 1)
    return ownNodes + Number(isForkNew) + Number(isOtherBranchNew)
  }

  /** Whether another id parts from this one after exactly `depth` bytes. */
  private forksAt({ id }: Identified, depth: number): boolean {
    const before = this.lastPassing((item) => compareIds(item.id, id) < 0 && sharedBytes(id, item) <= depth)
    if (sharedBytes(id, before) === depth) return true
    const after = this.firstPassing((item) => compareIds(item.id, id) > 0 && sharedBytes(id, item) <= depth)
    return sharedBytes(id, after) === depth
  }
}
