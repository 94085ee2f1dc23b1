import type { Traits } from '../../engine/traits'
import { type Reply, status } from '../../protocol/reply'

export const HELP_SUMMARY = 'Lists the subcommands.'

/** Redis's layout: a heading, each usage with its summary indented below, and HELP last. */
export function helpReply(
  container: string,
  traits: Traits,
  topics: (readonly [usage: string, summary: string])[],
): Reply {
  if (traits.helpIsCompact) {
    const heading = `${container.toUpperCase()} <subcommand> arg arg ... arg. Subcommands are:`
    return [heading, ...topics.map((topic) => topic.join(' -- '))].map(status)
  }
  return [
    `${container.toUpperCase()} <subcommand> [<arg> [value] [opt] ...]. Subcommands are:`,
    ...[...topics, ['HELP', HELP_SUMMARY]].flatMap(([usage, summary]) => [usage, `    ${summary}`]),
  ].map(status)
}
