import { allCommands, type Command } from '../lib/engine/commands/command'
import { Engine } from '../lib/engine/engine'
import { profileOf } from '../lib/profiles'
import { DEFAULT_VERSION, REDIS_VERSIONS, VALKEY_VERSIONS, type Version, VERSIONS } from '../lib/profiles/names'

interface Entry {
  readonly group: string
  readonly isEmulated: boolean
  readonly versions: Version[]
}

/** A command that only has subcommands is listed through them. The default comes first, and so decides the group. */
function entries(): Map<string, Entry> {
  const found = new Map<string, Entry>()
  for (const version of new Set([DEFAULT_VERSION, ...VERSIONS] as const)) {
    const profile = profileOf(version)
    const { handlers } = new Engine({ profile })
    const isEmulated = (command: Command) => handlers.handlerOf(command) !== undefined
    for (const command of allCommands(profile.commands).filter(
      (each) => !each.subcommands || (isEmulated(each) && each.acceptsLength(1)),
    )) {
      if (!found.has(command.name))
        found.set(command.name, { group: command.facts.group, isEmulated: isEmulated(command), versions: [] })
      found.get(command.name)!.versions.push(version)
    }
  }
  return found
}

/** Such as `Redis 6.2 and later`. */
function rangeOf(product: string, all: readonly Version[], versions: Version[]): string | undefined {
  const names = all.filter((version) => versions.includes(version)).map((version) => version.replace('valkey-', ''))
  if (names.length === 0 || names.length === all.length) return names.length > 0 ? product : undefined
  const isOpenEnded = all.slice(-names.length).every((version) => versions.includes(version))
  return isOpenEnded && names.length > 1 ? `${product} ${names[0]} and later` : `${product} ${names.join(', ')}`
}

function whereOf({ versions }: Entry): string {
  if (versions.length === VERSIONS.length) return 'Every version'
  return [rangeOf('Redis', REDIS_VERSIONS, versions), rangeOf('Valkey', VALKEY_VERSIONS, versions)]
    .filter(Boolean)
    .join('; ')
}

const spelled = (names: string[]) => names.map((name) => `\`${name.replace('|', ' ').toUpperCase()}\``).join(', ')

function sectionOf(group: string, members: [string, Entry][]): string {
  const oldestFirst = members.toSorted(([, a], [, b]) => b.versions.length - a.versions.length)
  const rows = [...new Set(oldestFirst.map(([, entry]) => whereOf(entry)))].map((where) => {
    const names = (isEmulated: boolean) =>
      members
        .filter(([, entry]) => whereOf(entry) === where && entry.isEmulated === isEmulated)
        .map(([name]) => name)
        .sort()
    return `| ${where} | ${spelled(names(true))} | ${spelled(names(false))} |`
  })
  return [`## ${group}`, '', '| Exists in | Emulated | Not emulated |', '| --- | --- | --- |', ...rows].join('\n')
}

/** The text of docs/commands.md. */
export function commandsPage(): string {
  const all = [...entries()]
  const ofDefault = all.map(([, entry]) => entry).filter(({ versions }) => versions.includes(DEFAULT_VERSION))
  const groups = [...new Set(all.map(([, { group }]) => group))].sort()
  return (
    [
      '# Commands',
      '<!-- Written by `npm run docs` from the command tables. -->',
      `The double emulates ${ofDefault.filter(({ isEmulated }) => isEmulated).length} of the ${ofDefault.length} commands and ` +
        'subcommands of Redis 8.0.2. One that is not emulated answers `ERR ioredis-double does not support the ... command`. ' +
        'One that the chosen [version](versions.md) lacks gets the error of that version.',
      ...groups.map((group) =>
        sectionOf(
          group,
          all.filter(([, entry]) => entry.group === group),
        ),
      ),
    ].join('\n\n') + '\n'
  )
}
