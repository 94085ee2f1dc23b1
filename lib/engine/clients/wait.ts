import { NULL_ARRAY, type Reply } from '../../protocol/reply'
import type { ValueType } from '../../structures/value'
import type { Command } from '../commands/command'
import type { Alarm } from '../time/scheduler'

export interface WaitOptions {
  readonly keys: readonly string[]
  /** The command is tried again when one of the keys changes and holds this type. */
  readonly type: ValueType
  /** On the server's clock; Infinity waits for ever. */
  readonly deadline: number
  /** The reply where blocking is not possible, as in a transaction or script. The default is the null array. */
  readonly immediateReply?: Reply
  /** The reply when the wait ends with nothing. The default is the null array. */
  readonly timeoutReply?: () => Reply
  /** The command to try again, if not the one that was sent. */
  readonly retryAs?: readonly string[]
  /** For a wait that is not for keys: whoever could have ended it checks this, and gives the timeout's reply. */
  readonly isOver?: () => boolean
  /** Also try again when a key is removed or changes its type. */
  readonly wakesOnRemoval?: boolean
  /** Also try again at this time, though no key has changed. It is asked anew after each attempt that fails. */
  readonly retryAt?: () => number
}

/** What a blocking command returns when it has nothing to give yet. */
export class Wait {
  constructor(readonly options: WaitOptions) {}

  get immediateReply(): Reply {
    return this.options.immediateReply === undefined ? NULL_ARRAY : this.options.immediateReply
  }
}

/** A client's command that is waiting. */
export interface Blocked {
  readonly command: Command
  readonly argv: readonly string[]
  readonly options: WaitOptions
  readonly alarm: Alarm | undefined
}
