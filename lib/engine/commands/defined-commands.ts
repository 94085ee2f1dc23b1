import type { Command, CommandTable } from './command'

/** A table with one more command, which takes the place of any of its name. The table that it starts from is not changed. */
export class WithCommand implements CommandTable {
  readonly addedCategories: readonly string[]
  readonly original?: CommandTable
  private readonly added: ReadonlyMap<string, Command>
  private readonly others: CommandTable

  constructor(table: CommandTable, command: Command) {
    const isExtended = table instanceof WithCommand
    this.added = new Map(isExtended ? table.added : []).set(command.name, command)
    this.others = isExtended ? table.others : table
    this.addedCategories = table.addedCategories
    if (table.original) this.original = new WithCommand(table.original, command)
  }

  get size(): number {
    return this.values().length
  }

  has(name: string): boolean {
    return this.added.has(name) || this.others.has(name)
  }

  get(name: string): Command | undefined {
    return this.added.get(name) ?? this.others.get(name)
  }

  values(): Command[] {
    return [...[...this.others.values()].filter(({ name }) => !this.added.has(name)), ...this.added.values()]
  }
}
