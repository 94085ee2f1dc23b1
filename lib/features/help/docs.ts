import type { Command } from '../../engine/commands/command'
import type { Handlers } from '../../engine/handlers'
import { map, type Reply, set, status } from '../../protocol/reply'
import { commandNamed } from '../administration/command'
import { summaryOf } from './summaries'
import { type Argument, syntaxOf } from './syntax'

const presentFields = (fields: Record<string, Reply | undefined>): Reply =>
  map(Object.entries(fields).flatMap(([name, value]) => (value === undefined ? [] : [name, value])))

function documentArgument([name, type, { flags, ...facts } = {}, parts]: Argument): Reply {
  return presentFields({
    name,
    type,
    display_text: parts ? undefined : name,
    ...facts,
    flags: flags && set(flags.map(status)),
    arguments: parts?.map(documentArgument),
  })
}

function documentCommand({ name, facts, subcommands }: Command): Reply {
  const syntax = syntaxOf(name)
  return presentFields({
    summary: summaryOf(name),
    since: facts.since || undefined,
    group: facts.group,
    module: syntax.module,
    doc_flags: syntax.doc_flags && set(syntax.doc_flags.map(status)),
    deprecated_since: syntax.deprecated_since,
    arguments: syntax.arguments?.map(documentArgument),
    subcommands: subcommands && documentAll([...subcommands.values()]),
  })
}

const documentAll = (commands: Command[]): Reply =>
  map(commands.flatMap((command) => [command.name, documentCommand(command)]))

export const docsHandlers: Handlers<'commands'> = {
  'command|docs'(call) {
    if (!call.hasMore) return documentAll([...call.engine.commands.values()])
    return documentAll(call.rest().flatMap((name) => commandNamed(call, name) ?? []))
  },
}
