import { commandTable } from '../lib/commands/table'
import { allCommands, type Command } from '../lib/engine/commands/command'

const spelled = (commands: Command[]) =>
  commands.map(({ name }) => `\`${name.replace('|', ' ').toUpperCase()}\``).join(', ')

/** The text of docs/commands.md. */
export function commandsPage(): string {
  const commands = allCommands(commandTable).filter((command) => command.handler || !command.subcommands)
  const groups = [...new Set(commands.map(({ facts }) => facts.group))].sort()
  const sections = groups.map((group) => {
    const members = commands.filter(({ facts }) => facts.group === group)
    const emulated = members.filter(({ handler }) => handler)
    const missing = members.filter(({ handler }) => !handler)
    return [`## ${group}`, spelled(emulated), missing.length > 0 && `Not emulated: ${spelled(missing)}`].filter(Boolean)
  })
  return (
    [
      '# Commands',
      '<!-- Written by `npm run docs` from the command table. -->',
      `The double emulates ${commands.filter(({ handler }) => handler).length} of the ${commands.length} commands and ` +
        'subcommands of Redis 8.0.2. Each of the others answers `ERR ioredis-double does not support the ... command`.',
      ...sections.flat(),
    ].join('\n\n') + '\n'
  )
}
