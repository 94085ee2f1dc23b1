/** Where some of a command's keys are, in the terms of COMMAND INFO. */
export interface KeySpec {
  readonly flags: readonly string[]
  readonly begin?: { readonly index: number } | { readonly keyword: string; readonly startfrom: number }
  readonly find?:
    | { readonly lastkey: number; readonly keystep: number; readonly limit: number }
    | { readonly keynumidx: number; readonly firstkey: number; readonly keystep: number }
}

/** What Redis's COMMAND says of a command. */
export interface CommandFacts {
  readonly name: string
  /** The number of words with the name; a negative arity is a minimum. */
  readonly arity: number
  readonly flags: readonly string[]
  readonly keyRange: readonly [first: number, last: number, step: number]
  readonly categories: readonly string[]
  readonly tips: readonly string[]
  readonly keySpecs: readonly KeySpec[]
  readonly group: string
  readonly since: string
}

/** The flags that dispatch tests, as bits. The names are Redis's, and those with a comment are our own. */
export const Flag = {
  write: 1 << 0,
  readonly: 1 << 1,
  denyoom: 1 << 2,
  admin: 1 << 3,
  noscript: 1 << 4,
  loading: 1 << 5,
  stale: 1 << 6,
  skip_monitor: 1 << 7,
  skip_slowlog: 1 << 8,
  /** Valkey's name for the same. */
  skip_commandlog: 1 << 8,
  fast: 1 << 9,
  no_auth: 1 << 10,
  no_multi: 1 << 11,
  allow_busy: 1 << 12,
  asking: 1 << 13,
  /** Runs at once inside MULTI. */
  never_queued: 1 << 14,
  /** Open to a RESP2 client that has subscriptions. */
  while_subscribed: 1 << 15,
  /** Runs the queued commands; if it is refused, the transaction is discarded. */
  commits: 1 << 16,
  /** Runs other commands, whose effects and reads count in place of its own. */
  runs_commands: 1 << 17,
  /** Not a write, yet it can reach replicas. */
  may_replicate: 1 << 18,
  /** MONITOR shows it before the commands that it runs. */
  monitored_first: 1 << 19,
  /** Its arguments can change its flags, as a script's shebang does. */
  variable_flags: 1 << 20,
  /** Counts as a use of its keys even under CLIENT NO-TOUCH. */
  always_touches: 1 << 24,
} as const

export type FlagName = keyof typeof Flag

export interface KeyPosition {
  /** In `argv`. */
  readonly index: number
  /** How the command uses the key, in the words of COMMAND GETKEYSANDFLAGS. */
  readonly flags: readonly string[]
}

/** For a command whose key specs do not tell all. */
export type KeyFinder = (argv: readonly string[]) => KeyPosition[]

/** What a few commands need beyond their facts. */
export interface CommandExtras {
  readonly flags?: readonly FlagName[]
  readonly findKeys?: KeyFinder
  /** Its subcommands are only arguments to it, as before Redis 7. It is set on the command and on each of them. */
  readonly hasLooseSubcommands?: boolean
  /** Its module registers it in capitals, and so Redis shows it. */
  readonly isInCapitals?: boolean
  /** The setting that opens the command to clients outside the process. */
  readonly enabledBy?: 'enable-debug-command' | 'enable-module-command'
}

/** What is known of a command. The code that runs it is a server's own: see `HandlerTable`. */
export class Command {
  readonly name: string
  /** As COMMAND gives it. */
  readonly spelledName: string
  /** As errors, statistics and CLIENT LIST give it. Before Redis 7 that is without the subcommand. */
  readonly shownName: string
  readonly flags: number
  /** The number of words in the name: 2 for a subcommand. */
  readonly nameWords: number
  subcommands: Map<string, Command> | undefined = undefined

  constructor(
    readonly facts: CommandFacts,
    readonly extras: CommandExtras = {},
  ) {
    this.name = facts.name
    this.spelledName = extras.isInCapitals ? facts.name.toUpperCase() : facts.name
    this.shownName = extras.hasLooseSubcommands ? this.spelledName.split('|')[0] : this.spelledName
    this.nameWords = facts.name.includes('|') ? 2 : 1
    this.flags = [...facts.flags, ...(extras.flags ?? [])].reduce(
      (bits, flag) => bits | (Flag[flag as FlagName] ?? 0),
      0,
    )
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0
  }

  acceptsLength(words: number): boolean {
    const { arity } = this.facts
    return arity < 0 ? words >= -arity : words === arity
  }
}

/** Top-level commands by lower-case name. */
export interface CommandTable {
  /** The table as it was before any command was renamed or disabled, if one was. */
  readonly original?: CommandTable
  readonly size: number
  /** The ACL categories that modules add. */
  readonly addedCategories: readonly string[]
  has(name: string): boolean
  get(name: string): Command | undefined
  values(): Iterable<Command>
}

/** Command names in lower and in upper case, as they have been seen. Finding one here is faster than converting it. */
const lowerCaseNames = new Map<string, string>()

function lowerCase(table: CommandTable, given: string): string {
  const name = given.toLowerCase()
  if (table.has(name) && (given === name || given === name.toUpperCase())) lowerCaseNames.set(given, name)
  return name
}

/** The command or subcommand that `argv` names, in any letter case. A loose subcommand that does not fit is left to its command. */
export function findCommand(table: CommandTable, argv: readonly string[]): Command | undefined {
  const command = table.get(lowerCaseNames.get(argv[0]) ?? lowerCase(table, argv[0]))
  if (!command?.subcommands || argv.length === 1) return command
  const subcommand = command.subcommands.get(argv[1].toLowerCase())
  return command.extras.hasLooseSubcommands && !subcommand?.acceptsLength(argv.length) ? command : subcommand
}

/** The commands by Redis's own names, which ACL rules use whatever has been renamed or disabled. */
export const originalsOf = (table: CommandTable): CommandTable => table.original ?? table

/** As `findCommand`, by a new or an original name: for the server's own work, and for effects, which hold both. */
export function findByAnyName(table: CommandTable, argv: readonly string[]): Command | undefined {
  return findCommand(table, argv) ?? (table.original && findCommand(table.original, argv))
}

/** Every command, each followed by its subcommands. */
export function allCommands(table: CommandTable): Command[] {
  return [...table.values()].flatMap((command) => [command, ...(command.subcommands?.values() ?? [])])
}
