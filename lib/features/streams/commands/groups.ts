import { error, subcommandSyntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Traits } from '../../../engine/traits'
import { CommandError, OK } from '../../../protocol/reply'
import type { Int64 } from '../../../structures/numbers'
import { ConsumerGroup } from '../value/group'
import { MIN_ID } from '../value/id'
import { StreamValue } from '../value/stream'
import { toId, toIdOrExtreme } from './ids'
import { noSuchGroup } from './replies'

const MOST_CREATE_WORDS = 8
const SETID_WORD_COUNTS = [5, 7]

function readPositionOptions(
  call: Call<'blocking'>,
  allowsMkstream: boolean,
): { entriesRead?: Int64; makesStream: boolean } {
  if (call.engine.traits.streamsLackCounters) {
    // Any other word is refused by its count, once the key has been looked up.
    const makesStream = allowsMkstream && call.remaining === 1
    if (makesStream && !call.accept('mkstream')) throw subcommandSyntaxError(call.argv)
    return { makesStream }
  }
  let entriesRead: Int64 = -1
  let makesStream = false
  while (call.hasMore) {
    if (allowsMkstream && call.accept('mkstream')) makesStream = true
    else if (call.accept('entriesread') && call.hasMore) entriesRead = call.int64()
    else throw subcommandSyntaxError(call.argv)
    if (entriesRead < -1) throw error('value for ENTRIESREAD must be positive or -1')
  }
  return { entriesRead: entriesRead === -1 ? undefined : entriesRead, makesStream }
}

function cappedBy(stream: StreamValue, entriesRead: Int64 | undefined, traits: Traits): Int64 | undefined {
  const isTooHigh = traits.capsEntriesRead && entriesRead !== undefined && entriesRead > stream.entriesAdded
  return isTooHigh ? stream.entriesAdded : entriesRead
}

function existingStream(call: Call<'blocking'>, key: string): StreamValue {
  const stream = call.db.edit(key, StreamValue)
  if (stream) return stream
  throw error(
    'The XGROUP subcommand requires the key to exist. ' +
      'Note that for CREATE you may want to use the MKSTREAM option to create an empty stream automatically.',
  )
}

export function existingGroup(stream: StreamValue, key: string, name: string): ConsumerGroup {
  const group = stream.groups.get(name)
  if (!group) throw noSuchGroup(key, name)
  return group
}

export const groupHandlers: Handlers<'blocking'> = {
  /** Reached only where subcommands are arguments, by one that does not fit. The key and group are checked first. */
  xgroup(call) {
    const name = call.keyword()
    if (call.remaining >= 2) {
      const [key, groupName] = call.take(2)
      const stream = existingStream(call, key)
      if (name === 'setid' || name === 'delconsumer') existingGroup(stream, key, groupName)
    }
    throw subcommandSyntaxError(call.argv)
  },

  'xgroup|create'(call) {
    const [key, name, position] = call.take(3)
    const { entriesRead, makesStream } = readPositionOptions(call, true)
    const existing = makesStream ? call.db.edit(key, StreamValue) : existingStream(call, key)
    if (call.hasMore || call.argv.length > MOST_CREATE_WORDS) throw subcommandSyntaxError(call.argv)
    const id = position === '$' ? (existing?.lastId ?? MIN_ID) : toId(position)
    if (existing?.groups.has(name)) throw new CommandError('BUSYGROUP Consumer Group name already exists')

    const stream = existing ?? call.db.editOrCreate(key, StreamValue)
    stream.addGroup(new ConsumerGroup(name, id, cappedBy(stream, entriesRead, call.engine.traits)))
    if (existing) call.db.changedMetadata(key, 'xgroup-create')
    else call.db.changed(key, 'xgroup-create')
    return OK
  },

  'xgroup|setid'(call) {
    const [key, name, position] = call.take(3)
    const { entriesRead } = readPositionOptions(call, false)
    const stream = existingStream(call, key)
    const group = existingGroup(stream, key, name)
    if (call.hasMore || !SETID_WORD_COUNTS.includes(call.argv.length)) throw subcommandSyntaxError(call.argv)
    group.lastDeliveredId = position === '$' ? stream.lastId : toIdOrExtreme(position)
    group.entriesRead = cappedBy(stream, entriesRead, call.engine.traits)
    call.db.changedMetadata(key, 'xgroup-setid')
    return OK
  },

  'xgroup|destroy'(call) {
    const [key, name] = call.take(2)
    if (!existingStream(call, key).removeGroup(name)) return 0
    call.db.changedMetadata(key, 'xgroup-destroy')
    call.engine.blocking.signal(call.db, key)
    return 1
  },

  'xgroup|createconsumer'(call) {
    const [key, groupName, name] = call.take(3)
    const group = existingGroup(existingStream(call, key), key, groupName)
    if (group.consumers.has(name)) return 0
    group.addConsumer(name, call.now)
    call.db.changedMetadata(key, 'xgroup-createconsumer')
    return 1
  },

  'xgroup|delconsumer'(call) {
    const [key, groupName, name] = call.take(3)
    const group = existingGroup(existingStream(call, key), key, groupName)
    const consumer = group.consumers.get(name)
    if (!consumer && !call.engine.traits.consumerEventsFollowXgroup) return 0
    const pendingCount = consumer?.pending.size ?? 0
    if (consumer) group.removeConsumer(consumer)
    call.db.changedMetadata(key, 'xgroup-delconsumer')
    return pendingCount
  },
}
