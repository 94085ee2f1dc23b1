import { deadlineFromMilliseconds } from '../../../commands/shared/timeout'
import { Wait } from '../../../engine/clients/wait'
import { error, syntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { keyed, NULL_ARRAY, type Reply } from '../../../protocol/reply'
import type { Consumer } from '../value/group'
import { formatId, isMaxId, MAX_ID, MIN_ID, nextId, previousId, type StreamId } from '../value/id'
import { addToCounter, advance } from '../value/progress'
import { StreamValue } from '../value/stream'
import { GroupAccess } from './group-access'
import { toId } from './ids'
import { entryReplies, entryReply } from './replies'

interface ReadOptions {
  limit: number
  /** Undefined without BLOCK. */
  deadline?: number
  reader?: { group: string; consumer: string }
  isAcknowledged: boolean
  keys: string[]
  ids: string[]
}

function readOptions(call: Call, name: 'xread' | 'xreadgroup'): ReadOptions {
  const options: ReadOptions = { limit: Infinity, isAcknowledged: false, keys: [], ids: [] }
  const requireGroupForm = (option: string): void => {
    if (name === 'xread') throw error(`The ${option} option is only supported by XREADGROUP. You called XREAD instead.`)
  }
  for (;;) {
    const word = call.choice(['block', 'count', 'group', 'noack', 'streams'])
    if (word === 'streams') break
    if (word === 'block' && call.client.onBehalfOf && call.engine.traits.scriptsCannotReadBlocking) {
      throw error(`${call.argv[0]} command is not allowed with BLOCK option from scripts`)
    }
    if (word === 'block') options.deadline = deadlineFromMilliseconds(call, call.next())
    else if (word === 'count') options.limit = Math.max(call.integer(), 0) || Infinity
    else if (word === 'group') {
      options.reader = { group: call.next(), consumer: call.next() }
      requireGroupForm('GROUP')
    } else {
      requireGroupForm('NOACK')
      options.isAcknowledged = true
    }
  }
  if (!call.hasMore) throw syntaxError()
  if (call.remaining % 2 !== 0) {
    const expected = name === 'xread' ? "an ID, '+', or '$'" : "an ID or '>'"
    throw error(`Unbalanced '${name}' list of streams: for each stream key ${expected} must be specified.`)
  }
  options.keys = call.take(call.remaining / 2)
  options.ids = call.rest()
  return options
}

/** The id after which XREAD reads. */
function toReadPosition(text: string, stream: StreamValue | undefined): StreamId {
  if (text === '$') return stream?.lastId ?? MIN_ID
  if (text === '+') return previousId(stream?.lastEntry?.id ?? MIN_ID) ?? MIN_ID
  if (text !== '>') return toId(text)
  throw error('The > ID can be specified only when calling XREADGROUP using the GROUP <group> <consumer> option.')
}

/** The id after which XREADGROUP reads the consumer's history. The greatest id asks for new entries. */
function toGroupPosition(text: string): StreamId {
  if (text !== '$' && text !== '+') return text === '>' ? MAX_ID : toId(text)
  throw error(
    `The ${text} ID is meaningless in the context of XREADGROUP: you want to read the history of this consumer by ` +
      `specifying a proper ID, or use the > ID to get new messages. The ${text} ID would just return an empty result set.`,
  )
}

/** Undefined if there is nothing new. */
function deliverNew(access: GroupAccess, consumer: Consumer, options: ReadOptions, now: number): Reply | undefined {
  const { stream, group } = access
  const entries = stream.after(group.lastDeliveredId, options.limit)
  if (entries.length === 0) return undefined
  for (const { id } of entries) {
    advance(stream, group, id)
    if (options.isAcknowledged) continue
    access.propagatePending(group.assign(id, consumer, now, 1))
    consumer.activeAt = now
  }
  access.propagatePosition()
  access.countChange()
  return entries.map(entryReply)
}

/** Redis neither counts this as a write nor propagates it, although delivery times and counts change. */
function deliverAgain(access: GroupAccess, consumer: Consumer, after: StreamId, limit: number, now: number): Reply {
  return consumer.pending.range(nextId(after), MAX_ID, limit).map((pending) => {
    const entry = access.stream.get(pending.id)
    if (!entry) return [formatId(pending.id), NULL_ARRAY]
    pending.deliveredAt = now
    pending.deliveryCount = addToCounter(pending.deliveryCount, 1)
    return entryReply(entry)
  })
}

export const readingHandlers: Handlers = {
  xread(call) {
    const { keys, ids, limit, deadline } = readOptions(call, 'xread')
    const positions = keys.map((key, i) => toReadPosition(ids[i], call.db.read(key, StreamValue)))
    const found: Reply[] = []
    keys.forEach((key, i) => {
      // Redis looks each key up a second time, which shows in its hits, misses and keymiss events.
      const entries = call.db.read(key, StreamValue)?.after(positions[i], limit)
      if (entries?.length) found.push(key, entryReplies(call, entries))
    })
    if (found.length > 0) return keyed(found)
    if (deadline === undefined) return NULL_ARRAY
    const fixedIds = ids.map((text, i) => (text === '$' ? formatId(positions[i]) : text))
    return new Wait({ keys, type: 'stream', deadline, retryAs: [...call.argv.slice(0, -ids.length), ...fixedIds] })
  },

  xreadgroup(call) {
    const options = readOptions(call, 'xreadgroup')
    const { keys, ids, limit, deadline, reader } = options
    if (!reader) throw error('Missing GROUP option for XREADGROUP')
    const sources = keys.map((key, i) => ({
      access: GroupAccess.open(call, key, reader.group, ' in XREADGROUP with GROUP option'),
      position: toGroupPosition(ids[i]),
    }))
    const found: Reply[] = []
    for (const { access, position } of sources) {
      // The second lookup, as in XREAD.
      call.db.readEntry(access.key)
      const consumer = access.attend(reader.consumer)
      const entries = isMaxId(position)
        ? deliverNew(access, consumer, options, call.now)
        : deliverAgain(access, consumer, position, limit, call.now)
      if (entries === undefined) continue
      found.push(access.key, entries)
    }
    if (found.length > 0) return keyed(found)
    return deadline === undefined ? NULL_ARRAY : new Wait({ keys, type: 'stream', deadline, wakesOnRemoval: true })
  },
}
