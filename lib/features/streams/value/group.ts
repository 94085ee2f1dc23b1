import type { Int64 } from '../../../structures/numbers'
import type { StreamId } from './id'
import { RadixIndex } from './radix-index'
import { Tally } from './tally'

const GROUP_BYTES = 40
const CONSUMER_BYTES = 32
const PENDING_ENTRY_BYTES = 24

/** An entry that has been delivered and not acknowledged. */
export interface PendingEntry {
  readonly id: StreamId
  consumer: Consumer
  deliveredAt: number
  deliveryCount: Int64
}

export class Consumer {
  readonly tally = new Tally()
  readonly pending = new RadixIndex<PendingEntry>(this.tally)

  constructor(
    readonly name: string,
    /** When it last tried to read or claim. */
    public seenAt: number,
    /** When it last got an entry, or -1. */
    public activeAt = -1,
  ) {
    this.tally.add(CONSUMER_BYTES + name.length)
  }
}

export function sortedByName<T extends { readonly name: string }>(named: ReadonlyMap<string, T>): T[] {
  return [...named.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** Each pending entry is both in the group's list and in that of its consumer. */
export class ConsumerGroup {
  readonly consumers = new Map<string, Consumer>()
  readonly tally = new Tally()
  readonly pending = new RadixIndex<PendingEntry>(this.tally)

  constructor(
    readonly name: string,
    public lastDeliveredId: StreamId,
    /** How many entries had been added up to `lastDeliveredId`, if that is known. */
    public entriesRead: Int64 | undefined,
  ) {
    this.tally.add(GROUP_BYTES)
  }

  addConsumer(name: string, seenAt: number, activeAt?: number): Consumer {
    const consumer = new Consumer(name, seenAt, activeAt)
    this.consumers.set(name, consumer)
    consumer.tally.join(this.tally)
    return consumer
  }

  /** Its pending entries go with it. */
  removeConsumer(consumer: Consumer): void {
    for (const { id } of consumer.pending.range()) this.pending.remove(id)
    this.tally.add(-consumer.pending.size * PENDING_ENTRY_BYTES)
    consumer.tally.leave()
    this.consumers.delete(consumer.name)
  }

  /** Makes `id` pending for `consumer`, taking it from any other. */
  assign(id: StreamId, consumer: Consumer, deliveredAt: number, deliveryCount: Int64): PendingEntry {
    let entry = this.pending.get(id)
    if (!entry) {
      entry = { id, consumer, deliveredAt, deliveryCount }
      this.tally.add(PENDING_ENTRY_BYTES)
      this.pending.insert(entry)
      consumer.pending.insert(entry)
    } else if (entry.consumer !== consumer) {
      entry.consumer.pending.remove(id)
      entry.consumer = consumer
      consumer.pending.insert(entry)
    }
    entry.deliveredAt = deliveredAt
    entry.deliveryCount = deliveryCount
    return entry
  }

  /** Returns whether the id was pending. */
  acknowledge(id: StreamId): boolean {
    const entry = this.pending.get(id)
    if (!entry) return false
    this.tally.add(-PENDING_ENTRY_BYTES)
    this.pending.remove(id)
    entry.consumer.pending.remove(id)
    return true
  }

  shiftDates(milliseconds: number): void {
    for (const entry of this.pending.range()) entry.deliveredAt += milliseconds
    for (const consumer of this.consumers.values()) {
      consumer.seenAt += milliseconds
      if (consumer.activeAt !== -1) consumer.activeAt += milliseconds
    }
  }

  clone(): ConsumerGroup {
    const copy = new ConsumerGroup(this.name, this.lastDeliveredId, this.entriesRead)
    for (const { name, seenAt, activeAt } of this.consumers.values()) copy.addConsumer(name, seenAt, activeAt)
    for (const { id, consumer, deliveredAt, deliveryCount } of this.pending.range()) {
      copy.assign(id, copy.consumers.get(consumer.name)!, deliveredAt, deliveryCount)
    }
    return copy
  }
}
