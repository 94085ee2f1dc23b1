/** A command is sent by a client, or run by a script, a function or a defined command. */
export type CommandSource = 'client' | 'script'

/** Chooses commands. Every part that is given must hold. */
export interface CommandMatch {
  /** A name such as `'get'` or `'client|list'`, a glob such as `'{get,h*}'`, or a list of these. */
  command?: string | readonly string[]
  /** A Redis glob or a RegExp, to match any of the command's keys. */
  key?: string | RegExp
  /** The number of the database in which it runs. */
  db?: number
  /** Who ran it. Without this, the history gives both kinds, and a fault acts on what clients send. */
  source?: CommandSource | readonly CommandSource[]
}
