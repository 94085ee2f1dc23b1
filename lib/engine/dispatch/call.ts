import { Arguments } from '../commands/arguments'
import type { Client } from '../clients/client'
import type { Command } from '../commands/command'
import type { Database } from '../keyspace/database'
import type { Engine } from '../engine'

/** One run of a command: its arguments, and everything that a handler may reach. */
export class Call extends Arguments {
  readonly engine: Engine
  readonly db: Database
  /** What replicas and the append-only file get in place of the command, if not the command itself. */
  effects: (readonly string[])[] | undefined = undefined
  /** Execution time so far. A blocked command adds to it with each attempt. */
  microseconds = 0
  private redactedArgv: string[] | undefined = undefined

  constructor(
    readonly client: Client,
    readonly command: Command,
    argv: readonly string[],
  ) {
    super(argv, command.nameWords)
    this.engine = client.engine
    this.db = client.db
  }

  /** Milliseconds since the epoch. It stands still within a command, transaction or script. */
  get now(): number {
    return this.engine.now
  }

  /** The command as MONITOR and the slow log show it. */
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
