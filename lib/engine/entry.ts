import type { Deadline } from '../structures/deadline-heap'
import type { Int64 } from '../structures/numbers'
import type { Value } from '../structures/value'

export interface Expiry extends Deadline {
  readonly entry: Entry
  /** The exact time, which `dueAt` only approximates beyond 2^53. */
  readonly at: Int64
}

/** A new key starts above zero, so that it is not the first to be evicted. */
export const INITIAL_FREQUENCY = 5

/** A key with its value. Only its database changes it. */
export class Entry {
  expiry: Expiry | undefined = undefined
  /** The LFU counter as it was at `accessedAt`. `frequencyOf` gives its present value. */
  frequency = INITIAL_FREQUENCY
  /** Set where Redis would not hold an integer in its usual way: as text, or unshared. It shows only in OBJECT. */
  integerForm: 'text' | 'unshared' | undefined = undefined
  /** What the database's census has counted for this key. */
  footprint = 0
  sizeClass = 0

  constructor(
    readonly key: string,
    public value: Value,
    /** In seconds since the epoch. */
    public accessedAt: number,
  ) {}

  /** In milliseconds since the epoch. */
  get expiresAt(): Int64 | undefined {
    return this.expiry?.at
  }
}
