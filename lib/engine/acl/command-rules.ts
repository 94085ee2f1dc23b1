import { type Command, type CommandTable, originalsOf } from '../commands/command'
import { breaksWord, foldCase, InvalidRule, UnknownName } from './rule-syntax'

const CATEGORIES: readonly string[] = (
  'keyspace read write set sortedset list hash string bitmap hyperloglog geo stream pubsub ' +
  'admin fast slow blocking dangerous connection transaction scripting'
).split(' ')

/** In the order of ACL CAT. */
export const categoriesOf = (table: CommandTable): string[] => [...CATEGORIES, ...table.addedCategories]

type Covers = (command: Command, argv: readonly string[]) => boolean

interface CommandRule {
  readonly allows: boolean
  /** What follows the sign: `get`, `config|set`, `select|0` or `@read`. */
  readonly subject: string
  readonly covers: Covers
}

const withFirstArgument =
  (named: Command, word: string): Covers =>
  (command, argv) =>
    command.shownName === named.spelledName && argv.length > 1 && foldCase(argv[1]) === word

function coverageOf(table: CommandTable, subject: string, allows: boolean): Covers {
  if (subject.startsWith('@')) {
    const category = subject.slice(1)
    if (!categoriesOf(table).includes(category)) throw new UnknownName()
    return ({ facts }) => facts.categories.includes(category)
  }

  const [name, second, ...further] = subject.split('|')
  const named = originalsOf(table).get(name)
  if (!named) throw new UnknownName()
  const prefix = `${name}|`
  if (second === undefined) return (command) => command === named || command.name.startsWith(prefix)

  if (named.extras.hasLooseSubcommands) {
    if (!allows) throw new UnknownName()
    if (subject === prefix || breaksWord(subject)) throw new InvalidRule()
    return withFirstArgument(named, subject.slice(prefix.length))
  }

  const subcommand = named.subcommands?.get(second)
  if (further.length > 0) {
    const isFirstArgument = allows && subcommand && further.length === 1
    throw isFirstArgument ? new InvalidRule('Allowing first-arg of a subcommand is not supported') : new UnknownName()
  }
  if (subcommand) return (command) => command === subcommand
  if (allows && second === '') throw new InvalidRule()
  if (!allows || named.subcommands) throw new UnknownName()
  if (breaksWord(second)) throw new InvalidRule()
  return withFirstArgument(named, second)
}

/** Which commands may run: the last rule that covers a command decides. Immutable. */
export class CommandRules {
  static readonly ALL = new CommandRules(true, [])
  static readonly NONE = new CommandRules(false, [])

  private constructor(
    private readonly allowsOthers: boolean,
    private readonly rules: readonly CommandRule[],
  ) {}

  /** These rules, followed by one that starts with `+` or `-`. Those that it supersedes by name are dropped. */
  with(rule: string, table: CommandTable): CommandRules {
    const allows = rule.startsWith('+')
    const subject = foldCase(rule.slice(1))
    if (subject === '@all') return allows ? CommandRules.ALL : CommandRules.NONE
    const covers = coverageOf(table, subject, allows)
    const named = subject.includes('|') ? originalsOf(table).get(subject.split('|')[0]) : undefined
    if (named?.extras.hasLooseSubcommands && this.allow(named, [])) {
      throw new InvalidRule(
        'Adding a subcommand of a command already fully added is not allowed. Remove the command to start. Example: -DEBUG +DEBUG|DIGEST',
      )
    }
    const kept = this.rules.filter((old) => old.subject !== subject && !old.subject.startsWith(`${subject}|`))
    return new CommandRules(this.allowsOthers, [...kept, { allows, subject, covers }])
  }

  get allowEverything(): boolean {
    return this.allowsOthers && this.rules.every(({ allows }) => allows)
  }

  allow(command: Command, argv: readonly string[]): boolean {
    return this.rules.findLast((rule) => rule.covers(command, argv))?.allows ?? this.allowsOthers
  }

  describe(): string {
    const rules = [{ allows: this.allowsOthers, subject: '@all' }, ...this.rules]
    return rules.map(({ allows, subject }) => (allows ? '+' : '-') + subject).join(' ')
  }
}
