import type { Int64 } from '../../../structures/numbers'
import type { StreamId } from './id'
import { addToCounter } from './progress'

/** Redis looks for what to forget once a second, so a record of an old entry lasts up to this long. */
const SWEEP_INTERVAL_MS = 1000

export interface Remembered {
  readonly id: StreamId
  readonly recordedAt: number
}

/** What a stream remembers of its producers' messages, so that one sent twice is added once. */
export class Idempotency {
  /** For each producer, its messages by idempotent id, oldest first. */
  readonly producers = new Map<string, Map<string, Remembered>>()
  added: Int64 = 0
  duplicates: Int64 = 0

  constructor(
    /** How long a message is remembered, counted from the time in its entry's id. */
    public seconds: number,
    /** How many messages of each producer are remembered. */
    public maxSize: number,
  ) {}

  get size(): number {
    let size = 0
    for (const messages of this.producers.values()) size += messages.size
    return size
  }

  find(producer: string, message: string, now: number): StreamId | undefined {
    this.forgetOldOf(producer, now)
    return this.producers.get(producer)?.get(message)?.id
  }

  remember(producer: string, message: string, id: StreamId, now: number): void {
    const messages = this.producers.get(producer) ?? new Map<string, Remembered>()
    this.producers.set(producer, messages)
    messages.delete(message)
    messages.set(message, { id, recordedAt: now })
    if (messages.size > this.maxSize) messages.delete(messages.keys().next().value!)
    this.added = addToCounter(this.added, 1)
  }

  forgetOld(now: number): void {
    for (const producer of this.producers.keys()) this.forgetOldOf(producer, now)
  }

  clone(): Idempotency {
    const copy = new Idempotency(this.seconds, this.maxSize)
    for (const [producer, messages] of this.producers) copy.producers.set(producer, new Map(messages))
    copy.added = this.added
    copy.duplicates = this.duplicates
    return copy
  }

  private forgetOldOf(producer: string, now: number): void {
    const messages = this.producers.get(producer)
    if (!messages) return
    for (const [message, { id, recordedAt }] of messages) {
      if (id.ms > now - this.seconds * 1000 || now - recordedAt < SWEEP_INTERVAL_MS) break
      messages.delete(message)
    }
    if (messages.size === 0) this.producers.delete(producer)
  }
}
