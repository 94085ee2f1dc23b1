import { matchesGlob } from '../../structures/glob'
import type { CommandTable } from '../commands/command'
import type { Traits } from '../traits'
import { CommandRules } from './command-rules'
import { parseDatabases } from './databases'
import { breaksWord, foldCase, InvalidRule } from './rule-syntax'

/** The uses of a key, as bits. */
export const Access = { read: 1, write: 2, both: 3 } as const

const KEY_PREFIXES: Record<number, string> = { [Access.read]: '%R~', [Access.write]: '%W~', [Access.both]: '~' }

const patternAfterAll = (what: 'keys' | 'channels', items: string): InvalidRule =>
  new InvalidRule(
    `Adding a pattern after the * pattern (or the 'all${what}' flag) is not valid and does not have any effect. Try 'reset${what}' to start with an empty list of ${items}`,
  )

/** One set of permissions. A command must be allowed, with all its keys and channels, by a single selector. */
export class Selector {
  commands = CommandRules.NONE
  databases: readonly number[] | 'all' = 'all'
  private keys: Map<string, number> | 'all' = new Map()
  private channels: Set<string> | 'all'

  constructor(
    hasAllChannels: boolean,
    private readonly traits: Traits,
  ) {
    this.channels = hasAllChannels ? 'all' : new Set()
  }

  get isUnrestricted(): boolean {
    return (
      this.commands === CommandRules.ALL && this.keys === 'all' && this.channels === 'all' && this.databases === 'all'
    )
  }

  get readsEveryKey(): boolean {
    return this.keys === 'all' || ((this.keys.get('*') ?? 0) & Access.read) !== 0
  }

  copy(): Selector {
    const copy = new Selector(true, this.traits)
    copy.commands = this.commands
    copy.databases = this.databases
    copy.keys = this.keys === 'all' ? 'all' : new Map(this.keys)
    if (this.channels !== 'all') copy.channels = new Set(this.channels)
    return copy
  }

  apply(rule: string, table: CommandTable): void {
    const word = foldCase(rule)
    const { aclLacksChannels, aclLacksSelectors, aclCoversDatabases } = this.traits
    if (aclLacksChannels && /^(&|allchannels$|resetchannels$)/.test(word)) throw new InvalidRule()
    if (aclLacksSelectors && rule.startsWith('%')) throw new InvalidRule()
    if (word === 'allkeys' || word === '~*') this.keys = 'all'
    else if (word === 'resetkeys') this.keys = new Map()
    else if (word === 'allchannels' || word === '&*') this.channels = 'all'
    else if (word === 'resetchannels') this.channels = new Set()
    else if (word === 'allcommands') this.commands = CommandRules.ALL
    else if (word === 'nocommands') this.commands = CommandRules.NONE
    else if (/^[~%]/.test(rule)) this.addKeyPattern(rule)
    else if (rule.startsWith('&')) this.addChannelPattern(rule.slice(1))
    else if (/^[+-]/.test(rule)) this.commands = this.commands.with(rule, table)
    else if (aclCoversDatabases && word === 'alldbs') this.databases = 'all'
    else if (aclCoversDatabases && word === 'resetdbs') this.databases = []
    else if (aclCoversDatabases && word.startsWith('db=')) this.databases = parseDatabases(rule.slice('db='.length))
    else throw new InvalidRule()
  }

  /** One pattern must grant the whole of `access`. */
  allowsKey(key: string, access: number): boolean {
    if (this.keys === 'all') return true
    for (const [pattern, granted] of this.keys) {
      if ((granted & access) === access && matchesGlob(pattern, key)) return true
    }
    return false
  }

  /** A pattern to subscribe to must be one of the selector's own, letter for letter. */
  allowsChannel(name: string, isPattern: boolean): boolean {
    if (this.channels === 'all') return true
    return isPattern ? this.channels.has(name) : [...this.channels].some((pattern) => matchesGlob(pattern, name))
  }

  get hasNoChannels(): boolean {
    return this.channels !== 'all' && this.channels.size === 0
  }

  describeKeys(): string {
    if (this.keys === 'all') return '~*'
    return [...this.keys].map(([pattern, access]) => KEY_PREFIXES[access] + pattern).join(' ')
  }

  describeChannels(): string {
    return this.channels === 'all' ? '&*' : [...this.channels].map((pattern) => `&${pattern}`).join(' ')
  }

  describeDatabases(): string {
    if (this.databases === 'all') return 'alldbs'
    return this.databases.length > 0 ? `db=${this.databases.join(',')}` : ''
  }

  /** The rules that make this selector, whatever `acl-pubsub-default` is. */
  describe(): string {
    const reset = this.channels === 'all' ? '' : 'resetchannels'
    const channels = this.traits.aclLacksChannels ? '' : this.describeChannels()
    const databases = this.databases === 'all' ? '' : this.describeDatabases() || 'resetdbs'
    return [this.describeKeys(), reset, channels, databases, this.commands.describe()].filter(Boolean).join(' ')
  }

  private addKeyPattern(rule: string): void {
    if (this.keys === 'all') throw patternAfterAll('keys', 'patterns')
    const match = /^(?:~|%(rw?|wr?)(?:~|$))(.*)$/is.exec(rule)
    if (!match || breaksWord(rule)) throw new InvalidRule()
    const [, letters = 'rw', pattern] = match
    const access = (/r/i.test(letters) ? Access.read : 0) | (/w/i.test(letters) ? Access.write : 0)
    this.keys.set(pattern, (this.keys.get(pattern) ?? 0) | access)
  }

  private addChannelPattern(pattern: string): void {
    if (this.channels === 'all') throw patternAfterAll('channels', 'channels')
    if (breaksWord(pattern)) throw new InvalidRule()
    this.channels.add(pattern)
  }
}
