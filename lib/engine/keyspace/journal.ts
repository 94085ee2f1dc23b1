import { cloneValue, type EncodingLimits, isStringValue, type Value } from '../../structures/value'
import type { Entry } from './entry'

/** A key as it was. Its `expiry` goes on following the timeline; dates inside its value are as at `shift`. */
export interface SavedKey extends Pick<Entry, 'expiry' | 'integerForm' | 'accessedAt' | 'frequency'> {
  readonly value: Value
  readonly shift: number
}

/** What each key was before its first write since some moment, so that undoing costs only what was changed. */
export class Journal {
  /** Undefined for a key that did not exist. */
  private saved = new Map<string, SavedKey | undefined>()

  constructor(private readonly limits: EncodingLimits) {}

  noteAbsent(key: string): void {
    if (!this.saved.has(key)) this.saved.set(key, undefined)
  }

  /** `shift` is that of the timeline, which the dates inside the value are in line with. */
  preserve({ key, value, expiry, integerForm, accessedAt, frequency }: Entry, shift: number): void {
    if (this.saved.has(key)) return
    this.saved.set(key, { value: cloneValue(value, this.limits), expiry, integerForm, accessedAt, frequency, shift })
  }

  /** Empties the journal. The values come with their dates in line with `shift`. */
  take(shift: number): ReadonlyMap<string, SavedKey | undefined> {
    const { saved } = this
    this.saved = new Map()
    for (const each of saved.values()) {
      if (each && !isStringValue(each.value)) each.value.shiftDates?.(shift - each.shift)
    }
    return saved
  }
}
