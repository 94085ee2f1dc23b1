import { DeadlineHeap } from '../../structures/deadline-heap'
import { Dict } from '../../structures/dict'
import { Census } from './census'
import type { Entry, Expiry } from './entry'
import { FieldDeadlines } from './field-deadlines'
import type { Journal } from './journal'

/** The keys of a database: the part that SWAPDB exchanges and FLUSHDB replaces. */
export class Contents {
  readonly entries = new Dict<Entry>()
  readonly expiries = new DeadlineHeap<Expiry>()
  readonly fieldDeadlines = new FieldDeadlines()
  readonly census = new Census()
  /** The keys whose values hold dates of their own. */
  readonly dated = new Set<Entry>()
  /** Present while writes may have to be undone. */
  journal: Journal | undefined = undefined

  /** `shift` is that of the timeline, which the dates inside values are in line with. */
  constructor(public shift: number) {}
}
