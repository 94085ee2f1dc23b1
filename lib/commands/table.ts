import {
  Command,
  type CommandExtras,
  type CommandFacts,
  type CommandTable,
  type FlagName,
  type KeySpec,
} from '../engine/command'
import recordedFacts from './facts.json'
import { handlers } from './handlers'
import { keyFinders } from './key-finders'
import { flagReaders } from './scripting/flag-readers'

/** A line of facts.json, which scripts/record-command-facts.mjs writes. Lists of words are joined by spaces. */
type Row = [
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

/** What dispatch must know of a command and COMMAND does not show. */
const UNLISTED_FLAGS: [FlagName, string[]][] = [
  ['never_queued', words('exec discard multi watch quit reset')],
  ['while_subscribed', words('subscribe psubscribe ssubscribe unsubscribe punsubscribe sunsubscribe ping quit reset')],
  ['commits', ['exec']],
  ['always_touches', ['touch']],
  ['container', words('exec eval evalsha eval_ro evalsha_ro fcall fcall_ro')],
  ['may_replicate', words('eval evalsha fcall publish spublish pfcount')],
]

const ENABLED_BY: Record<string, CommandExtras['enabledBy']> = {
  debug: 'enable-debug-command',
  'module|load': 'enable-module-command',
  'module|loadex': 'enable-module-command',
  'module|unload': 'enable-module-command',
}

function toFacts([name, arity, flags, keyRange, categories, tips, group, since, keySpecs]: Row): CommandFacts {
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

function buildTable(): CommandTable {
  const table = new Map<string, Command>()
  for (const row of recordedFacts as Row[]) {
    const [name] = row
    const unlisted = UNLISTED_FLAGS.filter(([, names]) => names.includes(name)).map(([flag]) => flag)
    const command = new Command(toFacts(row), handlers[name], {
      flags: unlisted,
      findKeys: keyFinders[name],
      readFlags: flagReaders[name],
      enabledBy: ENABLED_BY[name],
    })
    const [parent, subcommand] = name.split('|')
    if (subcommand === undefined) table.set(name, command)
    else (table.get(parent)!.subcommands ??= new Map()).set(subcommand, command)
  }
  return table
}

/** Every command that Redis has. Those that the double emulates have a handler. */
export const commandTable = buildTable()
