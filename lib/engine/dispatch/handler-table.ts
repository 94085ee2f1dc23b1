import type { CommandRun, Outcome } from '../clients/call'
import { type Command, Flag } from '../commands/command'

/** The code behind one command. `Context` is what it may reach of the server. */
export type HandlerOf<Context extends { readonly now: number }> = (call: CommandRun<Context>) => Outcome

/** Gives the flags of one use of a command that has `variable_flags`. */
export type FlagReaderOf<Context> = (engine: Context, argv: readonly string[], flags: number) => number

export interface Implementation<Context extends { readonly now: number }> {
  /** Absent where the double does not emulate the command. */
  readonly run: HandlerOf<Context> | undefined
  readonly readFlags?: FlagReaderOf<Context> | undefined
}

/** One server's code for each command, found at the command's first use. */
export class HandlerTable<Context extends { readonly now: number }> {
  private readonly found = new Map<Command, Implementation<Context>>()

  constructor(
    private readonly engine: Context,
    private readonly find: (command: Command) => Implementation<Context>,
  ) {}

  handlerOf(command: Command): HandlerOf<Context> | undefined {
    return this.implementationOf(command).run
  }

  /** The flags of one use of a command. */
  flagsOf(command: Command, argv: readonly string[]): number {
    if (!command.has(Flag.variable_flags)) return command.flags
    return this.implementationOf(command).readFlags!(this.engine, argv, command.flags)
  }

  /** For a command that only this server has. */
  define(command: Command, run: HandlerOf<Context> | undefined): void {
    this.found.set(command, { run })
  }

  private implementationOf(command: Command): Implementation<Context> {
    let implementation = this.found.get(command)
    if (!implementation) this.found.set(command, (implementation = this.find(command)))
    return implementation
  }
}
