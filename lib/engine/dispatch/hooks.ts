import type { Client } from '../clients/client'
import type { Command } from '../commands/command'

/** What is to go wrong with a command. Times are in milliseconds. */
export interface Interference {
  /** It is refused with this message. */
  readonly error?: string
  /** Its reply is held back. */
  readonly delay?: number
  /** It counts as having run for this much longer. */
  readonly extraTime?: number
  readonly disconnect?: 'before' | 'after'
}

/** How the test controls see into dispatch. */
export interface Hooks {
  /** A connection has sent a command, which has not been checked yet. */
  arrived(client: Client, command: Command | undefined, argv: readonly string[]): Interference | undefined
  /** A script is about to run a command. */
  scripted(client: Client, command: Command, argv: readonly string[]): Interference | undefined
  published(channel: string, message: string): void
}
