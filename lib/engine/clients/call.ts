import type { Reply } from '../../protocol/reply'
import { Arguments } from '../commands/arguments'
import type { Command } from '../commands/command'
import type { Database } from '../keyspace/database'
import type { Suspended } from '../suspended'
import type { Client } from './client'
import type { Wait } from './wait'

/** A command with its arguments, as one client runs it. */
export interface Invoked {
  readonly client: Client
  readonly command: Command
  readonly argv: readonly string[]
  /** The command as MONITOR and the slow log show it. */
  readonly shownArgv: readonly string[]
  readonly microseconds: number
}

/** A handler answers now, waits for keys, or is still running when it returns. */
export type Outcome = Reply | Wait | Suspended

/** One run of a command: its arguments, and the part of the server that its handler may reach. */
export class CommandRun<Context extends { readonly now: number }> extends Arguments implements Invoked {
  readonly db: Database
  /** What replicas and the append-only file get in place of the command, if not the command itself. */
  effects: (readonly string[])[] | undefined = undefined
  /** Execution time so far. A blocked command adds to it with each attempt. */
  microseconds = 0
  private redactedArgv: string[] | undefined = undefined

  constructor(
    readonly engine: Context,
    readonly client: Client,
    readonly command: Command,
    argv: readonly string[],
  ) {
    super(argv, command.nameWords)
    this.db = client.db
  }

  /** Milliseconds since the epoch. It stands still within a command, transaction or script. */
  get now(): number {
    return this.engine.now
  }

  get shownArgv(): readonly string[] {
    return this.redactedArgv ?? this.argv
  }

  /** Hides secrets: the arguments in `argv` from `start` up to `end`. */
  redact(start: number, end = this.argv.length): void {
    ;(this.redactedArgv ??= [...this.argv]).fill('(redacted)', start, end)
  }

  /**
   * Records an effect in place of the command as it was sent. A handler needs this where running it
   * again would give another result: a random choice, a relative time, a blocking form.
   */
  propagateAs(argv: readonly string[]): void {
    ;(this.effects ??= []).push(argv)
  }
}
