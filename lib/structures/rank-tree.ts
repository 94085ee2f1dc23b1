export type Visitor = (member: string, score: number) => void
export type EntryTest = (member: string, score: number) => boolean

const MOST_SLOTS = 64
const FEWEST_SLOTS = MOST_SLOTS / 4

/**
 * A leaf's slots are entries. A branch's slots are its children, each beside a copy of its first entry.
 * Parallel arrays let V8 keep the scores unboxed.
 */
class Node {
  /** The number of entries in the subtree. */
  size = 0

  constructor(
    public members: string[],
    public scores: number[],
    public children: Node[] | undefined,
  ) {
    this.recount()
  }

  recount(): void {
    this.size = this.children ? this.children.reduce((sum, child) => sum + child.size, 0) : this.members.length
  }

  /** The last slot that does not sort after the entry, or -1. */
  slotOf(member: string, score: number): number {
    const { members, scores } = this
    let low = 0
    for (let high = scores.length; low < high;) {
      const middle = (low + high) >> 1
      if (scores[middle] < score || (scores[middle] === score && members[middle] <= member)) low = middle + 1
      else high = middle
    }
    return low - 1
  }

  /** The number of entries in the slots before this one. */
  sizeBefore(slot: number): number {
    if (!this.children) return slot
    let size = 0
    for (let i = 0; i < slot; i++) size += this.children[i].size
    return size
  }

  insert(member: string, score: number): void {
    const slot = this.slotOf(member, score)
    this.size++
    if (!this.children) return this.openSlot(slot + 1, member, score)
    const holder = Math.max(slot, 0)
    this.children[holder].insert(member, score)
    this.repair(this.children, holder)
  }

  remove(member: string, score: number): void {
    const slot = this.slotOf(member, score)
    this.size--
    if (!this.children) return this.closeSlot(slot)
    this.children[slot].remove(member, score)
    this.repair(this.children, slot)
  }

  /** Restores the bounds on a child's width, and the copy of its first entry, after a change to it. */
  repair(children: Node[], slot: number): void {
    if (children[slot].members.length < FEWEST_SLOTS) {
      slot = Math.max(slot - 1, 0)
      children[slot].absorb(children.splice(slot + 1, 1)[0])
      this.closeSlot(slot + 1)
    }
    const child = children[slot]
    if (child.members.length > MOST_SLOTS) {
      const upper = child.splitOff()
      children.splice(slot + 1, 0, upper)
      this.openSlot(slot + 1, upper.members[0], upper.scores[0])
    }
    this.members[slot] = child.members[0]
    this.scores[slot] = child.scores[0]
  }

  ascend(start: number, end: number, visit: Visitor): void {
    const { members, scores, children } = this
    if (!children) {
      for (let i = Math.max(start, 0), stop = Math.min(end, this.size); i < stop; i++) visit(members[i], scores[i])
      return
    }
    for (let i = 0, offset = 0; i < children.length && offset < end; offset += children[i++].size) {
      if (offset + children[i].size > start) children[i].ascend(start - offset, end - offset, visit)
    }
  }

  descend(start: number, end: number, visit: Visitor): void {
    const { members, scores, children } = this
    if (!children) {
      for (let i = Math.min(end, this.size) - 1, stop = Math.max(start, 0); i >= stop; i--) visit(members[i], scores[i])
      return
    }
    for (let i = children.length - 1, offset = this.size; i >= 0 && offset > start; i--) {
      offset -= children[i].size
      if (offset < end) children[i].descend(start - offset, end - offset, visit)
    }
  }

  // Shifting by hand is faster than `splice` at these widths, and allocates nothing.
  private openSlot(slot: number, member: string, score: number): void {
    const { members, scores } = this
    for (let i = members.length; i > slot; i--) {
      members[i] = members[i - 1]
      scores[i] = scores[i - 1]
    }
    members[slot] = member
    scores[slot] = score
  }

  private closeSlot(slot: number): void {
    const { members, scores } = this
    for (let i = slot + 1; i < members.length; i++) {
      members[i - 1] = members[i]
      scores[i - 1] = scores[i]
    }
    members.pop()
    scores.pop()
  }

  private absorb(next: Node): void {
    this.members = this.members.concat(next.members)
    this.scores = this.scores.concat(next.scores)
    this.children = this.children?.concat(next.children!)
    this.size += next.size
  }

  private splitOff(): Node {
    const half = this.members.length >> 1
    const upper = new Node(this.members.splice(half), this.scores.splice(half), this.children?.splice(half))
    this.size -= upper.size
    return upper
  }
}

/** Entries ordered by score and then by member, in a counted B+ tree: updates, ranks and seeks are O(log n). */
export class RankTree {
  private root = new Node([], [], undefined)

  /** The entry must not be present. */
  insert(member: string, score: number): void {
    const { root } = this
    root.insert(member, score)
    if (root.members.length <= MOST_SLOTS) return
    const children = [root]
    this.root = new Node([root.members[0]], [root.scores[0]], children)
    this.root.repair(children, 0)
  }

  /** The entry must be present. */
  remove(member: string, score: number): void {
    this.root.remove(member, score)
    if (this.root.children?.length === 1) this.root = this.root.children[0]
  }

  /** The number of entries at the start that pass `test`, which must fail for all that follow them. */
  countLeading(test: EntryTest): number {
    let count = 0
    for (let node = this.root; ;) {
      let low = 0
      for (let high = node.members.length; low < high;) {
        const middle = (low + high) >> 1
        if (test(node.members[middle], node.scores[middle])) low = middle + 1
        else high = middle
      }
      if (!node.children || low === 0) return count + low
      count += node.sizeBefore(low - 1)
      node = node.children[low - 1]
    }
  }

  /** The entry must be present. */
  rankOf(member: string, score: number): number {
    let rank = 0
    for (let node: Node | undefined = this.root; node;) {
      const slot = node.slotOf(member, score)
      rank += node.sizeBefore(slot)
      node = node.children?.[slot]
    }
    return rank
  }

  /** Visits the ranks in [start, end). The visitor must not change the tree. */
  walk(start: number, end: number, reverse: boolean, visit: Visitor): void {
    if (reverse) this.root.descend(start, end, visit)
    else this.root.ascend(start, end, visit)
  }
}
