// Takes what loaded modules add, as those of the official image do, out of what a case observed on Redis.
import type { Redis } from 'ioredis'
import { rewrite } from './relaxations'
import type { Observation } from './scenario'

/** The names that a server knows, in lower case. */
export type Names = Record<'commands' | 'categories' | 'parameters' | 'sections' | 'modules', Set<string>>

const fieldOf = (module: string[], field: string) => module[module.indexOf(field) + 1]
const modulesOn = (redis: Redis) => redis.call('MODULE', 'LIST') as Promise<string[][]>

/** Vector sets are a module too, but a built-in one, which has no path. */
export async function loadedModulesOn(redis: Redis): Promise<string[]> {
  const loaded = (await modulesOn(redis)).filter((module) => fieldOf(module, 'path') !== '')
  return loaded.map((module) => fieldOf(module, 'name'))
}

export async function namesOn(redis: Redis): Promise<Names> {
  const ask = (command: string, ...args: string[]) => redis.call(command, ...args) as Promise<string[]>
  const setOf = (names: string[]) => new Set(names.map((name) => name.toLowerCase()))
  return {
    commands: setOf(await ask('COMMAND', 'LIST')),
    categories: setOf(await ask('ACL', 'CAT')),
    parameters: setOf((await ask('CONFIG', 'GET', '*')).filter((_, i) => i % 2 === 0)),
    sections: setOf((await redis.info('everything')).match(/(?<=^# )\S+/gm)!),
    modules: setOf((await modulesOn(redis)).map((module) => fieldOf(module, 'name'))),
  }
}

export function addedNames(all: Names, own: Names): Names {
  const added = (kind: keyof Names) => new Set([...all[kind]].filter((name) => !own[kind].has(name)))
  return {
    commands: added('commands'),
    categories: added('categories'),
    parameters: added('parameters'),
    sections: added('sections'),
    modules: added('modules'),
  }
}

type Removal = (value: unknown, added: Names) => unknown

/** For a list of names, as frames, or of lines that each start with a name. */
function withoutItems(kind: keyof Names): Removal {
  const nameIn = (item: unknown) => String(item).replace(/^[$+]/, '').split(' ')[0].toLowerCase()
  return (value, added) =>
    rewrite(
      value,
      (leaf) => leaf,
      (list) => list.filter((item) => !added[kind].has(nameIn(item))),
    )
}

const withoutModuleEntries: Removal = (value, { modules }) =>
  (value as string[][]).filter((module) => !modules.has(fieldOf(module, 'name').toLowerCase()))

/** HELLO's frames have an entry for each module, which is a list in RESP2 and a map in RESP3. */
const withoutModulesInHello: Removal = (value, { modules }) => {
  const isAdded = (item: unknown) => {
    const fields = Object.values(item ?? {}).flat(2)
    return fields[0] === '$name' && fields.includes('$ver') && modules.has(String(fields[1]).slice(1).toLowerCase())
  }
  return rewrite(
    value,
    (leaf) => leaf,
    (list) => list.filter((item) => !isAdded(item)),
  )
}

/** COMMAND COUNT leaves subcommands out. */
const withoutCommandsCounted: Removal = (value, { commands }) =>
  String(value).replace(/(?<=^:)\d+$/, (count) => {
    return String(Number(count) - [...commands].filter((name) => !name.includes('|')).length)
  })

const withoutInfoOfModules: Removal = (value, { sections, modules }) =>
  rewrite(value, (leaf) => {
    if (typeof leaf !== 'string') return leaf
    return leaf
      .replace(/\r\n# (\S+)\r\n(?:.+\r\n)*/g, (section, title) => (sections.has(title.toLowerCase()) ? '' : section))
      .replace(/^module:name=([^,]+),.*\r\n/gm, (line, name) => (modules.has(name.toLowerCase()) ? '' : line))
  })

/** By the label of the observation, which is its command. */
const REMOVALS: [label: RegExp, removal: Removal][] = [
  [/^ACL CAT$/, withoutItems('categories')],
  [/^(ACL CAT \S+|COMMAND|COMMAND DOCS|COMMAND LIST.*)$/, withoutItems('commands')],
  [/^COMMAND COUNT$/, withoutCommandsCounted],
  [/^CONFIG GET \*$/, withoutItems('parameters')],
  [/^HELLO\b/, withoutModulesInHello],
  [/^INFO\b/, withoutInfoOfModules],
  [/^MODULE LIST$/, withoutModuleEntries],
]

function removalFor({ label }: Observation): Removal | undefined {
  const command = label.replace(/^~\S+ +/, '')
  return REMOVALS.find(([pattern]) => pattern.test(command))?.[1]
}

export const listsNames = (observation: Observation): boolean => removalFor(observation) !== undefined

export function withoutNames(observation: Observation, added: Names): Observation {
  const removal = removalFor(observation)
  return removal ? { ...observation, value: removal(observation.value, added) } : observation
}
