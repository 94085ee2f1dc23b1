import type { Command } from '../../engine/commands/command'
import type { Profile } from '../../engine/engine'
import type { Handlers } from '../../engine/handlers'
import { map, type Reply, set, status } from '../../protocol/reply'
import { commandNamed } from '../administration/command'
import { summaryOf } from './summaries'
import { type Argument, syntaxOf } from './syntax'

const presentFields = (fields: Record<string, Reply | undefined>): Reply =>
  map(Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [name, value])))

function documentArgument([name, type, { flags, ...facts } = {}, parts]: Argument, profile: Profile): Reply {
  return presentFields({
    name,
    type,
    display_text: parts || profile.traits.docsLackDisplayText ? undefined : name,
    ...facts,
    flags: flags && set(flags.map(status)),
    arguments: parts?.map((part) => documentArgument(part, profile)),
  })
}

function documentCommand({ name, facts, subcommands }: Command, profile: Profile): Reply {
  const syntax = syntaxOf(name, profile)
  return presentFields({
    summary: summaryOf(name),
    since: facts.since || undefined,
    group: facts.group,
    module:
      facts.group === 'module' ? profile.features.find(({ module }) => module?.claims(name))?.module!.name : undefined,
    doc_flags: syntax.doc_flags && set(syntax.doc_flags.map(status)),
    deprecated_since: syntax.deprecated_since,
    arguments: syntax.arguments?.map((argument) => documentArgument(argument, profile)),
    subcommands: subcommands && documentAll([...subcommands.values()], profile),
  })
}

const documentAll = (commands: Command[], profile: Profile): Reply =>
  map(commands.flatMap((command) => [command.spelledName, documentCommand(command, profile)]))

export const docsHandlers: Handlers<'commands' | 'profile'> = {
  'command|docs'(call) {
    if (!call.hasMore) return documentAll([...call.engine.commands.values()], call.engine.profile)
    return documentAll(
      call.rest().flatMap((name) => commandNamed(call, name) ?? []),
      call.engine.profile,
    )
  },
}
