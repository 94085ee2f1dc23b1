import type { Deadline } from '../../structures/deadline-heap'
import type { Int64 } from '../../structures/numbers'
import type { Value } from '../../structures/value'
import type { Timeline } from '../time/timeline'

/** A date beyond this is kept exactly, and is too far off for a jump of the clock to matter. */
const FAR_FUTURE = 2 ** 52

/** When a key expires. */
export class Expiry implements Deadline {
  heapIndex = -1
  private readonly onTimeline: number
  private readonly farDate: Int64 | undefined

  constructor(
    readonly entry: Entry,
    at: Int64,
    private readonly timeline: Timeline,
  ) {
    this.onTimeline = Number(at) - timeline.shift
    this.farDate = at > FAR_FUTURE ? at : undefined
  }

  get dueAt(): number {
    return this.farDate === undefined ? this.onTimeline + this.timeline.shift : Number(this.farDate)
  }

  /** The exact time, which `dueAt` only approximates beyond 2^53. */
  get at(): Int64 {
    return this.farDate ?? this.dueAt
  }
}

/** Redis's clock of idle times wraps after this many seconds. */
export const LRU_CLOCK_PERIOD = 2 ** 24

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
    /** In seconds on the timeline. */
    public accessedAt: number,
  ) {}

  /** In milliseconds since the epoch. */
  get expiresAt(): Int64 | undefined {
    return this.expiry?.at
  }
}
