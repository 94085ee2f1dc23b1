import { findCommand } from '../../engine/commands/command'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { type Reply, status } from '../../protocol/reply'
import { HELP_SUMMARY, summaryOf } from './summaries'
import { syntaxOf, usageOf } from './syntax'

const CONTAINERS =
  'acl client cluster command config function latency memory module object pubsub script slowlog xgroup xinfo'

/** Redis's layout: a heading, each usage with its summary indented below, and HELP last. */
export function helpReply(container: string, topics: (readonly [usage: string, summary: string])[]): Reply {
  return [
    `${container.toUpperCase()} <subcommand> [<arg> [value] [opt] ...]. Subcommands are:`,
    ...[...topics, ['HELP', HELP_SUMMARY]].flatMap(([usage, summary]) => [usage, `    ${summary}`]),
  ].map(status)
}

function help({ engine, command, argv }: Call<'commands'>): Reply {
  const [container] = command.name.split('|')
  if (container === 'cluster' && !engine.config.values['cluster-enabled']) {
    throw error('This instance has cluster support disabled')
  }
  const others = [...findCommand(engine.commands, [argv[0]])!.subcommands!].filter(([word]) => word !== 'help')
  return helpReply(
    argv[0],
    others.map(([word, { name }]) => [
      [word.toUpperCase(), ...(syntaxOf(name).arguments ?? []).map(usageOf)].join(' '),
      summaryOf(name)!,
    ]),
  )
}

export const helpHandlers: Handlers<'commands'> = Object.fromEntries(
  CONTAINERS.split(' ').map((name) => [`${name}|help`, help]),
)
