import type { Command } from '../commands/command'

export interface QueuedCommand {
  readonly command: Command
  readonly argv: readonly string[]
  /** The milliseconds that a fault adds to its execution time. */
  readonly extraTime: number
}

/** What a client has queued since MULTI. */
export class Transaction {
  readonly queue: QueuedCommand[] = []
  /** The flags of all queued commands together. */
  flags = 0
  /** A command was refused while queueing, so EXEC will abort. */
  isRejected = false

  add(queued: QueuedCommand, flags: number): void {
    this.queue.push(queued)
    this.flags |= flags
  }
}
