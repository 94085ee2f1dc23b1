import type { CommandSource } from './match'

/** One command, as `server.history` gives it. */
export interface HistoryEntry {
  /** Its name, in lower case. A subcommand is the first of `args`. */
  command: string
  /** Each argument is text if it is UTF-8, and otherwise a Buffer. */
  args: (string | Buffer)[]
  /** The database that was selected. */
  db: number
  /** As CLIENT ID gives it. For a script's command, the client that ran the script. */
  client: number
  /** The name that the client had given itself, or an empty string. */
  clientName: string
  /** When it arrived, in milliseconds on the server's clock. */
  time: number
  /** Whether a client sent it or a script ran it. */
  source: CommandSource
}

/** One message, as `server.messages` gives it. */
export interface PublishedMessage {
  /** Text if it is UTF-8, and otherwise a Buffer. */
  channel: string | Buffer
  /** Text if it is UTF-8, and otherwise a Buffer. */
  message: string | Buffer
  /** When it was published, in milliseconds on the server's clock. */
  time: number
}

/** How many entries of each kind a history has had to drop. @internal */
export interface Dropped {
  readonly commands: number
  readonly messages: number
}
