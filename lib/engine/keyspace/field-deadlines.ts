import { type Deadline, DeadlineHeap } from '../../structures/deadline-heap'
import type { Entry } from './entry'

interface FieldDeadline extends Deadline {
  readonly entry: Entry
}

/** The keys that hold a field with a TTL, by their earliest. Kept apart from Entry, for few keys do. */
export class FieldDeadlines {
  private readonly byEntry = new Map<Entry, FieldDeadline>()
  private readonly heap = new DeadlineHeap<FieldDeadline>()

  get size(): number {
    return this.heap.size
  }

  get nextDueAt(): number {
    return this.heap.nextDueAt
  }

  get first(): Entry | undefined {
    return this.heap.first?.entry
  }

  /** Infinity takes the key out. */
  set(entry: Entry, dueAt: number): void {
    const present = this.size > 0 ? this.byEntry.get(entry) : undefined
    if (dueAt === (present?.dueAt ?? Infinity)) return
    if (present) this.heap.remove(present)
    if (dueAt === Infinity) return void this.byEntry.delete(entry)
    const deadline = { entry, dueAt, heapIndex: -1 }
    this.byEntry.set(entry, deadline)
    this.heap.add(deadline)
  }
}
