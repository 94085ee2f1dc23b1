import { findCommand } from '../../engine/commands/command'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Reply } from '../../protocol/reply'
import { helpReply } from './layout'
import { summaryOf } from './summaries'
import { syntaxOf, usageOf } from './syntax'

type Needs = 'commands' | 'profile'

const CONTAINERS =
  'acl client cluster command commandlog config function hotkeys latency memory module object pubsub script slowlog xgroup xinfo'

function help({ engine, command, argv }: Call<Needs>): Reply {
  const [container] = command.name.split('|')
  if (container === 'cluster' && !engine.config.values['cluster-enabled']) {
    throw error('This instance has cluster support disabled')
  }
  const others = [...findCommand(engine.commands, [argv[0]])!.subcommands!].filter(([word]) => word !== 'help')
  return helpReply(
    argv[0],
    engine.traits,
    others.map(([word, { name }]) => [
      [word.toUpperCase(), ...(syntaxOf(name, engine.profile).arguments ?? []).map(usageOf)].join(' '),
      summaryOf(name)!,
    ]),
  )
}

export const helpHandlers: Handlers<Needs> = Object.fromEntries(
  CONTAINERS.split(' ').map((name) => [`${name}|help`, help]),
)
