import type { Reply } from '../../protocol/reply'

/** What the controls do to a command. Times are in milliseconds. */
export interface Interference {
  /** It is refused with this message. */
  readonly error?: string
  /** If it may run, this is its reply, and its handler is not called. */
  readonly answer?: Reply
  /** Its reply is held back. */
  readonly delay?: number
  /** It counts as having run for this much longer. */
  readonly extraTime?: number
  readonly disconnect?: 'before' | 'after'
}
