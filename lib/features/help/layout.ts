import { type Reply, status } from '../../protocol/reply'

export const HELP_SUMMARY = 'Lists the subcommands.'

/** Redis's layout: a heading, each usage with its summary indented below, and HELP last. */
export function helpReply(container: string, topics: (readonly [usage: string, summary: string])[]): Reply {
  return [
    `${container.toUpperCase()} <subcommand> [<arg> [value] [opt] ...]. Subcommands are:`,
    ...[...topics, ['HELP', HELP_SUMMARY]].flatMap(([usage, summary]) => [usage, `    ${summary}`]),
  ].map(status)
}
