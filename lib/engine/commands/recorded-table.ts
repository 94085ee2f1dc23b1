import type { Traits } from '../traits'
import {
  Command,
  type CommandExtras,
  type CommandFacts,
  type CommandTable,
  type FlagName,
  type KeySpec,
} from './command'
import { keyFinderFor } from './key-finders'

/** A line of recorded/commands.json, which scripts/record-command-facts.mjs writes. Lists of words are joined by spaces. */
export type CommandRow = [
  name: string,
  arity: number,
  flags: string,
  keyRange: [number, number, number],
  categories: string,
  tips: string,
  group: string,
  since: string,
  keySpecs: [flags: string, begin: KeySpec['begin'] | null, find: KeySpec['find'] | null][],
]

const words = (text: string): string[] => (text === '' ? [] : text.split(' '))

const SCRIPT_RUNNERS = words('eval evalsha eval_ro evalsha_ro fcall fcall_ro')

/** What dispatch must know of a command and COMMAND does not show. */
const UNLISTED_FLAGS: [FlagName, string[]][] = [
  ['never_queued', words('exec discard multi watch quit reset')],
  ['while_subscribed', words('subscribe psubscribe ssubscribe unsubscribe punsubscribe sunsubscribe ping quit reset')],
  ['commits', ['exec']],
  ['always_touches', ['touch']],
  ['runs_commands', ['exec', ...SCRIPT_RUNNERS]],
  ['monitored_first', SCRIPT_RUNNERS],
  ['variable_flags', SCRIPT_RUNNERS],
  ['may_replicate', words('eval evalsha fcall publish spublish pfcount')],
]

const ALLOWED_WHILE_BUSY = words('auth hello replconf multi discard watch unwatch quit reset shutdown script|kill')

const ENABLED_BY: Record<string, CommandExtras['enabledBy']> = {
  debug: 'enable-debug-command',
  'module|load': 'enable-module-command',
  'module|loadex': 'enable-module-command',
  'module|unload': 'enable-module-command',
}

function toFacts([name, arity, flags, keyRange, categories, tips, group, since, keySpecs]: CommandRow): CommandFacts {
  return {
    name,
    arity,
    flags: words(flags),
    keyRange,
    categories: words(categories),
    tips: words(tips),
    group,
    since,
    keySpecs: keySpecs.map(([specFlags, begin, find]) => ({
      flags: words(specFlags),
      begin: begin ?? undefined,
      find: find ?? undefined,
    })),
  }
}

function toCommand(row: CommandRow, traits: Traits, isInCapitals: boolean): Command {
  const [name] = row
  const flags = UNLISTED_FLAGS.filter(([, names]) => names.includes(name)).map(([flag]) => flag)
  if (traits.lacksAllowBusyFlag && ALLOWED_WHILE_BUSY.includes(name)) flags.push('allow_busy')
  const facts = toFacts(row)
  return new Command(facts, {
    flags,
    hasLooseSubcommands: traits.subcommandsAreArguments,
    isInCapitals,
    findKeys: keyFinderFor(facts),
    enabledBy: ENABLED_BY[name],
  })
}

/** Each command's row, and then those of its subcommands. */
function byCommand(rows: readonly CommandRow[]): Map<string, CommandRow[]> {
  const grouped = new Map<string, CommandRow[]>()
  for (const row of rows) {
    const bar = row[0].indexOf('|')
    if (bar < 0) grouped.set(row[0], [row])
    else grouped.get(row[0].slice(0, bar))!.push(row)
  }
  return grouped
}

/** The commands of a module. Their rows are loaded when one is first asked for. */
export interface AddedCommands {
  /** The ACL categories that they bring. */
  readonly categories: readonly string[]
  /** Redis shows their names in capitals. */
  readonly areInCapitals?: boolean
  /** Whether a name in lower case could be one of them. */
  claims(name: string): boolean
  rows(): readonly CommandRow[]
}

/** Builds each command at its first use: a test file uses few, and pays for its imports every time. */
export class RecordedTable implements CommandTable {
  readonly addedCategories: readonly string[]
  private readonly built = new Map<string, Command>()
  private readonly rows: Map<string, CommandRow[]>
  private readonly addedRows = new Map<AddedCommands, Map<string, CommandRow[]>>()

  constructor(
    rows: readonly CommandRow[],
    private readonly traits: Traits = {},
    private readonly modules: readonly AddedCommands[] = [],
  ) {
    this.rows = byCommand(rows)
    this.addedCategories = modules.flatMap(({ categories }) => categories)
  }

  get size(): number {
    return this.names().size
  }

  has(name: string): boolean {
    return this.rowsOf(name) !== undefined
  }

  get(name: string): Command | undefined {
    return this.built.get(name) ?? this.build(name)
  }

  values(): Command[] {
    return Array.from(this.names(), (name) => this.get(name)!)
  }

  private names(): Set<string> {
    return new Set([this.rows, ...this.modules.map((module) => this.load(module))].flatMap((rows) => [...rows.keys()]))
  }

  private load(module: AddedCommands): Map<string, CommandRow[]> {
    if (!this.addedRows.has(module)) this.addedRows.set(module, byCommand(module.rows()))
    return this.addedRows.get(module)!
  }

  private rowsOf(name: string): CommandRow[] | undefined {
    const own = this.rows.get(name)
    if (own) return own
    const module = this.modules.find((each) => each.claims(name))
    return module && this.load(module).get(name)
  }

  private build(name: string): Command | undefined {
    const rows = this.rowsOf(name)
    if (!rows) return undefined
    const isInCapitals = this.modules.some((module) => module.areInCapitals && module.claims(name))
    const [command, ...subcommands] = rows.map((row) => toCommand(row, this.traits, isInCapitals))
    if (subcommands.length > 0)
      command.subcommands = new Map(subcommands.map((each) => [each.name.split('|')[1], each]))
    this.built.set(name, command)
    return command
  }
}
