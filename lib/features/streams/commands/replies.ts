import { reserveElements } from '../../../engine/dispatch/heap-admission'
import type { Call } from '../../../engine/handlers'
import { beforeNul } from '../../../protocol/bytes'
import { CommandError, type Reply } from '../../../protocol/reply'
import { formatId } from '../value/id'
import type { StreamEntry } from '../value/node'

export const entryReply = ({ id, fields }: StreamEntry): Reply => [formatId(id), fields]

/** About what an entry's reply takes in the heap. Its fields are shared with the stream. */
const ENTRY_REPLY_BYTES = 256

export function entryReplies(call: Call, entries: readonly StreamEntry[]): Reply {
  reserveElements(call, entries.length, ENTRY_REPLY_BYTES)
  return entries.map(entryReply)
}

/** An argument as an error message shows it. */
export const quoted = (text: string): string => `'${beforeNul(text, text.length)}'`

export const noSuchKeyOrGroup = (key: string, group: string, context = ''): CommandError =>
  new CommandError(`NOGROUP No such key ${quoted(key)} or consumer group ${quoted(group)}${context}`)

export const noSuchGroup = (key: string, group: string): CommandError =>
  new CommandError(`NOGROUP No such consumer group ${quoted(group)} for key name ${quoted(key)}`)
