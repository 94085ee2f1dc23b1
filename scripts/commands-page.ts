import { allCommands, type Command } from '../lib/engine/commands/command'
import { Engine } from '../lib/engine/engine'
import { redis8 } from '../lib/profiles/redis-8'

const spelled = (commands: Command[]) =>
  commands.map(({ name }) => `\`${name.replace('|', ' ').toUpperCase()}\``).join(', ')

/** The text of docs/commands.md. */
export function commandsPage(): string {
  const { handlers } = new Engine({ profile: redis8 })
  const isEmulated = (command: Command) => handlers.handlerOf(command) !== undefined
  const commands = allCommands(redis8.commands).filter((command) => isEmulated(command) || !command.subcommands)
  const groups = [...new Set(commands.map(({ facts }) => facts.group))].sort()
  const sections = groups.map((group) => {
    const members = commands.filter(({ facts }) => facts.group === group)
    const emulated = members.filter(isEmulated)
    const missing = members.filter((command) => !isEmulated(command))
    return [`## ${group}`, spelled(emulated), missing.length > 0 && `Not emulated: ${spelled(missing)}`].filter(Boolean)
  })
  return (
    [
      '# Commands',
      '<!-- Written by `npm run docs` from the command table. -->',
      `The double emulates ${commands.filter(isEmulated).length} of the ${commands.length} commands and ` +
        'subcommands of Redis 8.0.2. Each of the others answers `ERR ioredis-double does not support the ... command`.',
      ...sections.flat(),
    ].join('\n\n') + '\n'
  )
}
