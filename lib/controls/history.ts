import type { CommandSource } from './match'

export interface HistoryEntry {
  /** In lower case. A subcommand is the first of `args`. */
  command: string
  /** Text where it is UTF-8, and otherwise a Buffer. */
  args: (string | Buffer)[]
  db: number
  /** As CLIENT ID gives it. For a script's command, the client that ran the script. */
  client: number
  clientName: string
  /** On the server's clock. */
  time: number
  source: CommandSource
}

export interface PublishedMessage {
  channel: string | Buffer
  message: string | Buffer
  /** On the server's clock. */
  time: number
}

/** How many entries of each kind a history has had to drop. @internal */
export interface Dropped {
  readonly commands: number
  readonly messages: number
}
