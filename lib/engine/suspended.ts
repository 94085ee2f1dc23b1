import type { Reply } from '../protocol/reply'

/**
 * The outcome of a command that has given the event loop a turn and will finish later, such as a
 * script past its time limit. Until it does, the engine is busy and its time stands still.
 */
export class Suspended {
  private continuation: ((reply: Reply) => void) | undefined = undefined

  /** Sets what happens, synchronously, when the command finishes. */
  whenDone(continuation: (reply: Reply) => void): void {
    this.continuation = continuation
  }

  /** A suspended command whose reply is `transform` of this one's. */
  map(transform: (reply: Reply) => Reply | Suspended): Suspended {
    const mapped = new Suspended()
    this.whenDone((reply) => {
      const next = transform(reply)
      if (next instanceof Suspended) next.whenDone((last) => mapped.finish(last))
      else mapped.finish(next)
    })
    return mapped
  }

  finish(reply: Reply): void {
    this.continuation?.(reply)
  }
}
