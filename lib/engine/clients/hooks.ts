import type { Reply } from '../../protocol/reply'
import type { Command } from '../commands/command'
import type { Client } from './client'
import type { Connection } from './connection'
import type { Interference } from './interference'

/** How the test controls see into dispatch. */
export interface Hooks {
  /** A connection has sent a command, which has not been checked yet. */
  arrived(client: Client, command: Command | undefined, argv: readonly string[]): Interference | undefined
  /** A script is about to run a command. */
  scripted(client: Client, command: Command, argv: readonly string[]): Interference | undefined
  /** A reply or a push is being written. */
  sent(connection: Connection, reply: Reply): void
  published(channel: string, message: string): void
}
