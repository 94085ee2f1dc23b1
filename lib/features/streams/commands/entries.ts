import { error, noSuchKey, syntaxError, wrongArity } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Traits } from '../../../engine/traits'
import { NULL_ARRAY, OK, type Reply } from '../../../protocol/reply'
import type { Int64 } from '../../../structures/numbers'
import { compareIds, formatId, isMaxId, isMinId, MIN_ID, nextId, type StreamId } from '../value/id'
import { StreamValue } from '../value/stream'
import { toId, toIntervalEnd, toIntervalStart } from './ids'
import { Submission } from './producers'
import { entryReplies } from './replies'
import { Trimming } from './trimming'

/** XADD's id. The stream chooses the parts that are left out. */
type RequestedId = Partial<StreamId>

function toRequestedId(text: string, traits: Traits): RequestedId {
  if (text === '*') return {}
  return text.endsWith('-*') && !traits.streamsLackCounters ? { ms: toId(`${text.slice(0, -1)}0`).ms } : toId(text)
}

function chooseId({ ms, seq }: RequestedId, last: StreamId, now: number): StreamId {
  if (isMaxId(last)) throw error('The stream has exhausted the last possible ID, unable to add more items')
  if (ms === undefined) return now > last.ms ? { ms: Math.floor(now), seq: 0 } : nextId(last)!
  const id = seq === undefined && ms === last.ms ? nextId(last)! : { ms, seq: seq ?? 0 }
  if (id.ms !== ms || compareIds(id, last) <= 0) {
    throw error('The ID specified in XADD is equal or smaller than the target stream top item')
  }
  return id
}

function range(call: Call, isReverse: boolean): Reply {
  const [key, from, to] = call.take(3)
  const start = toIntervalStart(isReverse ? to : from, call.engine.traits)
  const end = toIntervalEnd(isReverse ? from : to, call.engine.traits)
  let limit = Infinity
  while (call.hasMore) {
    call.choice(['count'])
    limit = call.integer()
  }
  const stream = call.db.read(key, StreamValue)
  if (!stream) return []
  if (limit <= 0) return NULL_ARRAY
  const entries = isReverse ? stream.reverseRange(start, end, limit) : stream.range(start, end, limit)
  return entryReplies(call, entries)
}

interface AddOptions {
  readonly trimming: Trimming
  readonly mayCreate: boolean
  readonly submission: Submission | undefined
  readonly requested: RequestedId
}

/** Reads what comes between XADD's key and its fields. */
function readAddOptions(call: Call<'isReplaying'>): AddOptions {
  const { traits } = call.engine
  const trimming = new Trimming(call)
  let mayCreate = true
  let submission: Submission | undefined
  let requested: RequestedId | undefined
  while (call.hasMore && !requested) {
    const accepted = traits.xaddTakesIdempotency && Submission.accept(call, submission)
    if (accepted) submission = accepted
    else if (!traits.streamsLackOptionsOf62 && call.accept('nomkstream')) mayCreate = false
    else if (!trimming.acceptOption()) requested = toRequestedId(call.next(), traits)
  }
  // The log and the primary give the id that was chosen.
  if (submission && requested?.ms !== undefined && !call.engine.isReplaying) {
    throw error('syntax error, IDMP/IDMPAUTO can be used only with auto-generated IDs')
  }
  trimming.validate({ isRequired: false })
  if (!requested || !call.hasMore || call.remaining % 2 !== 0) {
    throw traits.xaddHasOwnArityError ? error('wrong number of arguments for XADD') : wrongArity('xadd')
  }
  if (requested.ms === 0 && requested.seq === 0) throw error('The ID specified in XADD must be greater than 0-0')
  return { trimming, mayCreate, submission, requested }
}

const idTooSmall = (than: string): Error => error(`The ID specified in XSETID is smaller than ${than}`)

export const entryHandlers: Handlers<'isReplaying'> = {
  xadd(call) {
    const key = call.next()
    const { trimming, mayCreate, submission, requested } = readAddOptions(call)
    const stream = mayCreate ? call.db.editOrCreate(key, StreamValue) : call.db.edit(key, StreamValue)
    if (!stream) return null
    const fields = call.rest()
    const original = requested.ms === undefined && submission?.findOriginal(stream, fields)
    if (original) return formatId(original)
    const id = chooseId(requested, stream.lastId, call.now)
    stream.append(id, fields, call.engine.traits)
    submission?.remember(stream, fields, id)
    call.db.changed(key, 'xadd')
    if (trimming.apply(stream) > 0) call.db.changed(key, 'xtrim', 0)
    const idText = formatId(id)
    call.propagateAs([
      call.argv[0],
      key,
      ...(submission?.words ?? []),
      ...trimming.exactOptions(stream),
      idText,
      ...fields,
    ])
    return idText
  },

  xtrim(call) {
    const key = call.next()
    if (call.engine.traits.streamsLackOptionsOf62 && !call.db.edit(key, StreamValue)) return 0
    const trimming = new Trimming(call)
    while (call.hasMore) if (!trimming.acceptOption()) throw syntaxError()
    trimming.validate({ isRequired: true })
    const stream = call.db.edit(key, StreamValue)
    if (!stream) return 0
    const removed = trimming.apply(stream)
    if (removed > 0) {
      call.db.changed(key, 'xtrim', removed)
      call.propagateAs([call.argv[0], key, ...trimming.exactOptions(stream)])
    }
    return removed
  },

  xdel(call) {
    const key = call.next()
    const stream = call.db.edit(key, StreamValue)
    if (!stream) return 0
    const ids = call.rest().map((text) => toId(text))
    const removed = ids.filter((id) => stream.delete(id)).length
    if (removed > 0) call.db.changed(key, 'xdel', removed)
    return removed
  },

  xlen: (call) => call.db.read(call.next(), StreamValue)?.size ?? 0,
  xrange: (call) => range(call, false),
  xrevrange: (call) => range(call, true),

  xsetid(call) {
    const key = call.next()
    const id = toId(call.next())
    let entriesAdded: Int64 | undefined
    let maxDeletedId = MIN_ID
    while (call.hasMore) {
      if (call.choice(['entriesadded', 'maxdeletedid']) === 'entriesadded') {
        entriesAdded = call.int64()
        if (entriesAdded < 0) throw error('entries_added must be positive')
      } else {
        maxDeletedId = toId(call.next())
        if (compareIds(id, maxDeletedId) < 0) throw idTooSmall('the provided max_deleted_entry_id')
      }
    }

    const stream = call.db.edit(key, StreamValue)
    if (!stream) throw noSuchKey()
    if (compareIds(id, stream.maxDeletedId) < 0 && !call.engine.traits.xsetidIgnoresDeletedIds) {
      throw idTooSmall('current max_deleted_entry_id')
    }
    if (compareIds(id, stream.lastEntry?.id ?? MIN_ID) < 0) throw idTooSmall('the target stream top item')
    if (entriesAdded !== undefined && entriesAdded < stream.size) {
      throw error('The entries_added specified in XSETID is smaller than the target stream length')
    }
    stream.setLastId(id)
    stream.entriesAdded = entriesAdded ?? stream.entriesAdded
    if (!isMinId(maxDeletedId)) stream.maxDeletedId = maxDeletedId
    call.db.changedMetadata(key, 'xsetid')
    return OK
  },
}
