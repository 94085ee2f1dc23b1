import type { Command, CommandTable } from './command'

/** A server's commands under the names that `rename-command` gave them. The table that it starts from is not changed. */
export class RenamedCommands implements CommandTable {
  private readonly byName: Map<string, Command>

  constructor(readonly original: CommandTable) {
    this.byName = new Map(Array.from(original.values(), (command) => [command.name, command]))
  }

  get size(): number {
    return this.byName.size
  }

  get addedCategories(): readonly string[] {
    return this.original.addedCategories
  }

  has(name: string): boolean {
    return this.byName.has(name)
  }

  get(name: string): Command | undefined {
    return this.byName.get(name)
  }

  values(): Iterable<Command> {
    return this.byName.values()
  }

  /** Names are in lower case, and an empty new one disables the command. Returns why not, if it cannot be done. */
  rename(name: string, newName: string): string | undefined {
    const command = this.byName.get(name)
    if (!command) return 'there is no such command to rename'
    if (newName !== name && this.byName.has(newName)) return 'a command already has the new name'
    // The log holds both original and new names, so none may have two meanings.
    if (newName !== command.name && this.original.has(newName)) {
      return "ioredis-double does not support giving a command another one's original name"
    }
    this.byName.delete(name)
    if (newName !== '') this.byName.set(newName, command)
    return undefined
  }
}
