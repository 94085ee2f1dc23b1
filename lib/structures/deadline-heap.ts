export interface Deadline {
  readonly dueAt: number
  /** The item's place in its heap, or -1. Only the heap writes it. */
  heapIndex: number
}

/** A binary min-heap by due time, from which any item can be removed in O(log n). */
export class DeadlineHeap<T extends Deadline> {
  private readonly heap: T[] = []

  get size(): number {
    return this.heap.length
  }

  get first(): T | undefined {
    return this.heap.length > 0 ? this.heap[0] : undefined
  }

  get nextDueAt(): number {
    return this.first?.dueAt ?? Infinity
  }

  /** Every item, in no useful order. */
  get items(): readonly T[] {
    return this.heap
  }

  add(item: T): void {
    this.settle(item, this.heap.push(item) - 1)
  }

  /** Does nothing if the item has already been removed. */
  remove(item: T): void {
    if (this.heap[item.heapIndex] !== item) return
    const last = this.heap.pop()!
    if (last !== item) this.settle(last, item.heapIndex)
    item.heapIndex = -1
  }

  /** Puts `item` in the gap at `index`, or as far above or below it as its due time requires. */
  private settle(item: T, index: number): void {
    const { heap } = this
    while (index > 0 && heap[(index - 1) >> 1].dueAt > item.dueAt) {
      const parent = (index - 1) >> 1
      this.place(heap[parent], index)
      index = parent
    }
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && heap[child + 1].dueAt < heap[child].dueAt) child++
      if (heap[child].dueAt >= item.dueAt) break
      this.place(heap[child], index)
      index = child
    }
    this.place(item, index)
  }

  private place(item: T, index: number): void {
    this.heap[index] = item
    item.heapIndex = index
  }
}
