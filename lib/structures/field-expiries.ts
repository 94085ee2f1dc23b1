import { type Deadline, DeadlineHeap } from './deadline-heap'

interface FieldExpiry extends Deadline {
  readonly field: string
  dueAt: number
}

/** When the fields of one hash expire. */
export class FieldExpiries {
  /** In the order in which the times were set. */
  private readonly byField = new Map<string, FieldExpiry>()
  private readonly heap = new DeadlineHeap<FieldExpiry>()
  /** The fields of a hash table that no longer have their TTL. Redis keeps the room for it until they are deleted. */
  readonly persisted = new Set<string>()

  get size(): number {
    return this.byField.size
  }

  get nextDueAt(): number {
    return this.heap.nextDueAt
  }

  /** A field that expires at `nextDueAt`. */
  get first(): string | undefined {
    return this.heap.first?.field
  }

  get(field: string): number | undefined {
    return this.byField.get(field)?.dueAt
  }

  set(field: string, dueAt: number): void {
    this.delete(field)
    const expiry = { field, dueAt, heapIndex: -1 }
    this.byField.set(field, expiry)
    this.heap.add(expiry)
  }

  delete(field: string): boolean {
    const expiry = this.byField.get(field)
    if (expiry) this.heap.remove(expiry)
    return this.byField.delete(field)
  }

  shift(milliseconds: number): void {
    for (const expiry of this.heap.items) expiry.dueAt += milliseconds
  }

  /** The fields by time. Among equals, the one whose time was set last comes first, as in Redis's listpack. */
  inOrder(): string[] {
    const newestFirst = [...this.byField.values()].reverse()
    return newestFirst.sort((a, b) => a.dueAt - b.dueAt).map(({ field }) => field)
  }

  clone(): FieldExpiries {
    const copy = new FieldExpiries()
    for (const { field, dueAt } of this.byField.values()) copy.set(field, dueAt)
    return copy
  }
}
