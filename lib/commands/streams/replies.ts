import { beforeNul } from '../../protocol/bytes'
import { CommandError, type Reply } from '../../protocol/reply'
import { formatId } from '../../structures/stream/id'
import type { StreamEntry } from '../../structures/stream/node'

export const entryReply = ({ id, fields }: StreamEntry): Reply => [formatId(id), fields]

/** An argument as an error message shows it. */
export const quoted = (text: string): string => `'${beforeNul(text, text.length)}'`

export const noSuchKeyOrGroup = (key: string, group: string, context = ''): CommandError =>
  new CommandError(`NOGROUP No such key ${quoted(key)} or consumer group ${quoted(group)}${context}`)

export const noSuchGroup = (key: string, group: string): CommandError =>
  new CommandError(`NOGROUP No such consumer group ${quoted(group)} for key name ${quoted(key)}`)
