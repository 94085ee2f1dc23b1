import { deadlineFromMilliseconds } from '../../../commands/shared/timeout'
import { Wait } from '../../../engine/clients/wait'
import { error, syntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Traits } from '../../../engine/traits'
import { CommandError, keyed, NULL_ARRAY, type Reply } from '../../../protocol/reply'
import type { Consumer } from '../value/group'
import { formatId, isMaxId, isMinId, MAX_ID, MIN_ID, nextId, previousId, type StreamId } from '../value/id'
import { addToCounter, advance } from '../value/progress'
import { StreamValue } from '../value/stream'
import { GroupAccess } from './group-access'
import { claimIdle, newEntryReply, nextClaimAt } from './idle-entries'
import { toId } from './ids'
import { entryReplies, entryReply } from './replies'

const OPTIONS = ['block', 'count', 'group', 'noack', 'streams'] as const
const DIRECTLY_SERVED_COUNT = 1000

interface ReadOptions {
  limit: number
  /** Undefined without BLOCK. */
  deadline?: number
  reader?: { group: string; consumer: string }
  isAcknowledged: boolean
  /** Undefined without CLAIM. */
  minIdle?: number
  keys: string[]
  ids: string[]
}

/** Whether this is a blocked read's next attempt, in a version that answers those by other rules. */
const isServedDirectly = ({ client, engine }: Call): boolean =>
  engine.traits.servesBlockedReadsDirectly === true && client.blocked !== undefined

function unbalanced(name: 'xread' | 'xreadgroup', traits: Traits): CommandError {
  const mentionsPlus = !traits.xreadLacksLastEntry && !traits.xreadPlusMeansLastId
  const [subject, expected] = traits.unbalancedErrorNamesXread
    ? ['XREAD', "an ID or '$'"]
    : [`'${name}'`, name === 'xreadgroup' ? "an ID or '>'" : mentionsPlus ? "an ID, '+', or '$'" : "an ID or '$'"]
  return error(`Unbalanced ${subject} list of streams: for each stream key ${expected} must be specified.`)
}

function readOptions(call: Call, name: 'xread' | 'xreadgroup'): ReadOptions {
  const { traits } = call.engine
  const options: ReadOptions = { limit: Infinity, isAcknowledged: false, keys: [], ids: [] }
  const requireGroupForm = (option: string): void => {
    if (name === 'xread') throw error(`The ${option} option is only supported by XREADGROUP. You called XREAD instead.`)
  }
  for (;;) {
    const word =
      traits.xreadgroupTakesClaim && call.remaining > 1 && call.accept('claim') ? 'claim' : call.choice(OPTIONS)
    if (word === 'streams') break
    if (word === 'block' && call.client.onBehalfOf && call.engine.traits.scriptsCannotReadBlocking) {
      throw error(`${call.argv[0]} command is not allowed with BLOCK option from scripts`)
    }
    if (word === 'block') options.deadline = deadlineFromMilliseconds(call, call.next())
    else if (word === 'count') options.limit = Math.max(call.integer(), 0) || Infinity
    else if (word === 'group') {
      options.reader = { group: call.next(), consumer: call.next() }
      requireGroupForm('GROUP')
    } else if (word === 'claim') {
      requireGroupForm('CLAIM')
      options.minIdle = call.integer('min-idle-time is not an integer or out of range')
      if (options.minIdle < 0) throw error('min-idle-time must be a positive integer')
    } else {
      requireGroupForm('NOACK')
      options.isAcknowledged = true
    }
  }
  if (!call.hasMore) throw syntaxError()
  if (call.remaining % 2 !== 0) throw unbalanced(name, traits)
  if (options.limit === Infinity && isServedDirectly(call)) options.limit = DIRECTLY_SERVED_COUNT
  options.keys = call.take(call.remaining / 2)
  options.ids = call.rest()
  return options
}

/** The id after which XREAD reads. */
function toReadPosition(text: string, stream: StreamValue | undefined, traits: Traits): StreamId {
  if (text === '$') return stream?.lastId ?? MIN_ID
  if (text === '+' && !traits.xreadLacksLastEntry) {
    if (traits.xreadPlusNeedsLastId && stream && isMinId(stream.lastId))
      throw error('the stream last element ID is 0-0')
    const last = traits.xreadPlusMeansLastId ? stream?.lastId : stream?.lastEntry?.id
    return previousId(last ?? MIN_ID) ?? MIN_ID
  }
  if (text !== '>') return toId(text)
  throw error('The > ID can be specified only when calling XREADGROUP using the GROUP <group> <consumer> option.')
}

/** The id after which XREADGROUP reads the consumer's history. The greatest id asks for new entries. */
function toGroupPosition(text: string, traits: Traits): StreamId {
  const isRelative = text === '$' || (text === '+' && !traits.xreadLacksLastEntry)
  if (!isRelative) return text === '>' ? MAX_ID : toId(text)
  throw error(
    `The ${text} ID is meaningless in the context of XREADGROUP: you want to read the history of this consumer by ` +
      `specifying a proper ID, or use the > ID to get new messages. The ${text} ID would just return an empty result set.`,
  )
}

function deliverNew(call: Call, access: GroupAccess, consumerName: string, options: ReadOptions): Reply[] {
  const { now } = call
  const { stream, group } = access
  const { minIdle, limit } = options
  const claimed = minIdle === undefined ? [] : claimIdle(access, access.attend(consumerName), minIdle, limit, now)
  const entries = stream.after(group.lastDeliveredId, limit - claimed.length)
  if (entries.length === 0) return claimed
  const consumer = access.attend(consumerName)
  for (const { id } of entries) {
    advance(stream, group, id, call.engine.traits)
    if (options.isAcknowledged) continue
    access.propagatePending(group.assign(id, consumer, now, 1))
    consumer.activeAt = now
  }
  access.propagatePosition()
  access.countChange()
  return minIdle === undefined ? entries.map(entryReply) : claimed.concat(entries.map(newEntryReply))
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

/** Whether a read that is served directly can still use the key. Throws if its wait must end. */
function isStillReadable(call: Call, key: string, groupName: string): boolean {
  const stream = call.db.peek(key)?.value
  if (!(stream instanceof StreamValue)) {
    if (call.engine.traits.groupReadOutlivesKey) return false
    throw new CommandError('UNBLOCKED the stream key no longer exists')
  }
  if (stream.groups.has(groupName)) return true
  throw new CommandError('NOGROUP the consumer group this client was blocked on no longer exists')
}

/** When a blocked read with CLAIM next has something to claim. */
function nextClaimAmong({ db }: Call, keys: readonly string[], groupName: string, minIdle: number): number {
  return keys.reduce((earliest, key) => {
    const stream = db.peek(key)?.value
    if (!(stream instanceof StreamValue)) return earliest
    const group = stream.groups.get(groupName)
    return group ? Math.min(earliest, nextClaimAt(stream, group, minIdle)) : earliest
  }, Infinity)
}

export const readingHandlers: Handlers = {
  xread(call) {
    const { keys, ids, limit, deadline } = readOptions(call, 'xread')
    const positions = keys.map((key, i) => toReadPosition(ids[i], call.db.read(key, StreamValue), call.engine.traits))
    const found: Reply[] = []
    keys.forEach((key, i) => {
      if (found.length > 0 && isServedDirectly(call)) return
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
    const { keys, ids, limit, deadline, minIdle, reader } = options
    if (!reader) throw error('Missing GROUP option for XREADGROUP')
    const sources = keys.flatMap((key, i) => {
      if (isServedDirectly(call) && !isStillReadable(call, key, reader.group)) return []
      const access = GroupAccess.open(call, key, reader.group, ' in XREADGROUP with GROUP option')
      return { access, position: toGroupPosition(ids[i], call.engine.traits) }
    })
    const found: Reply[] = []
    for (const { access, position } of sources) {
      // The second lookup, as in XREAD.
      call.db.readEntry(access.key)
      if (isMaxId(position)) {
        access.announce(reader.consumer)
        const entries = deliverNew(call, access, reader.consumer, options)
        if (entries.length > 0) found.push(access.key, entries)
      } else found.push(access.key, deliverAgain(access, access.attend(reader.consumer), position, limit, call.now))
      if (found.length > 0 && isServedDirectly(call)) break
    }
    if (found.length > 0) return keyed(found)
    if (deadline === undefined) return NULL_ARRAY
    const retryAt = minIdle === undefined ? undefined : (): number => nextClaimAmong(call, keys, reader.group, minIdle)
    return new Wait({ keys, type: 'stream', deadline, wakesOnRemoval: true, retryAt })
  },
}
