import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Traits } from '../../../engine/traits'
import type { Reply } from '../../../protocol/reply'
import type { Int64 } from '../../../structures/numbers'
import type { PendingEntry } from '../value/group'
import { compareIds, formatId, MAX_ID, MIN_ID, nextId, type StreamId } from '../value/id'
import type { StreamEntry } from '../value/node'
import { addToCounter } from '../value/progress'
import { GroupAccess } from './group-access'
import { parseId, toId, toIntervalStart } from './ids'
import { entryReply, quoted } from './replies'

const DEFAULT_AUTOCLAIM_COUNT = 100
const LARGEST_AUTOCLAIM_COUNT = 2n ** 59n - 1n
/** Redis allocates 16 bytes for each of COUNT, and this many outgrow a 47-bit address space. */
const UNALLOCATABLE_COUNT = 2 ** 43
/** XAUTOCLAIM examines this many pending entries for each that it may return. */
const SCAN_FACTOR = 10

interface ClaimOptions {
  minIdle: number
  deliveredAt: number
  isJustId: boolean
  /** Replaces the delivery count, unless it is negative. */
  retryCount?: Int64
  isForced?: boolean
  lastId?: StreamId
}

/** Moves pending entries to one consumer, and gathers the reply. */
class Claim {
  readonly claimed: Reply[] = []
  /** Ids that were pending, but whose entries had been deleted. */
  readonly dropped: string[] = []

  constructor(
    private readonly access: GroupAccess,
    private readonly consumerName: string,
    private readonly options: ClaimOptions,
    private readonly now: number,
    private readonly traits: Traits,
  ) {
    access.announce(consumerName)
  }

  attempt(id: StreamId): void {
    const { minIdle, isForced } = this.options
    const pending = this.access.group.pending.get(id)
    const entry = this.access.stream.get(id)
    if (!pending) {
      if (entry && isForced) this.take(id, entry, 1)
    } else if (!entry && !this.traits.claimsDeletedEntries) this.drop(pending)
    else if (minIdle <= 0 || this.now - pending.deliveredAt >= minIdle) this.take(id, entry, pending.deliveryCount)
  }

  private take(id: StreamId, entry: StreamEntry | undefined, deliveriesSoFar: Int64): void {
    const { access } = this
    const consumer = access.attend(this.consumerName)
    const { retryCount = -1, isJustId, deliveredAt } = this.options
    const deliveryCount = retryCount >= 0 ? retryCount : addToCounter(deliveriesSoFar, isJustId ? 0 : 1)
    access.propagatePending(access.group.assign(id, consumer, deliveredAt, deliveryCount))
    access.countChange()
    consumer.activeAt = this.now
    this.claimed.push(isJustId ? formatId(id) : entry ? entryReply(entry) : null)
  }

  private drop(pending: PendingEntry): void {
    this.access.group.acknowledge(pending.id)
    this.access.propagatePending(pending)
    this.access.countChange()
    this.dropped.push(formatId(pending.id))
  }
}

/** Reads arguments for as long as they are ids. */
function readIds(call: Call): StreamId[] {
  const ids: StreamId[] = []
  for (; call.hasMore; call.position++) {
    const id = parseId(call.argv[call.position])
    if (!id) break
    ids.push(id)
  }
  return ids
}

function readClaimOptions(call: Call, minIdle: number): ClaimOptions {
  const { now } = call
  const options: ClaimOptions = { minIdle, deliveredAt: now, isJustId: false }
  const invalid = (option: string): string => `Invalid ${option} option argument for XCLAIM`
  const acceptWithValue = (word: string): boolean => call.remaining > 1 && call.accept(word)
  while (call.hasMore) {
    if (call.accept('force')) options.isForced = true
    else if (call.accept('justid')) options.isJustId = true
    else if (acceptWithValue('idle')) options.deliveredAt = now - call.integer(invalid('IDLE'))
    else if (acceptWithValue('time')) options.deliveredAt = call.integer(invalid('TIME'))
    else if (acceptWithValue('retrycount')) options.retryCount = call.int64(invalid('RETRYCOUNT'))
    else if (acceptWithValue('lastid')) options.lastId = toId(call.next())
    else throw error(`Unrecognized XCLAIM option ${quoted(call.next())}`)
  }
  if (options.deliveredAt < 0 || options.deliveredAt > now) options.deliveredAt = now
  return options
}

export const claimingHandlers: Handlers = {
  xclaim(call) {
    const [key, groupName, consumerName] = call.take(3)
    const access = GroupAccess.open(call, key, groupName)
    const minIdle = call.integer('Invalid min-idle-time argument for XCLAIM')
    const ids = readIds(call)
    const options = readClaimOptions(call, minIdle)

    const { lastId = MIN_ID } = options
    const movesGroup = compareIds(lastId, access.group.lastDeliveredId) > 0
    if (movesGroup) access.group.lastDeliveredId = lastId
    const claim = new Claim(access, consumerName, options, call.now, call.engine.traits)
    for (const id of ids) claim.attempt(id)
    if (movesGroup && claim.claimed.length + claim.dropped.length === 0) {
      access.propagatePosition()
      access.countChange()
    }
    return claim.claimed
  },

  xautoclaim(call) {
    const [key, groupName, consumerName] = call.take(3)
    const entry = call.db.readEntry(key)
    const minIdle = call.integer('Invalid min-idle-time argument for XAUTOCLAIM')
    const start = toIntervalStart(call.next(), call.engine.traits)
    const options: ClaimOptions = { minIdle, deliveredAt: call.now, isJustId: false }
    let count = DEFAULT_AUTOCLAIM_COUNT
    while (call.hasMore) {
      if (call.choice(['count', 'justid']) === 'justid') options.isJustId = true
      else count = call.integerIn(1, LARGEST_AUTOCLAIM_COUNT, 'COUNT must be > 0')
    }
    const access = new GroupAccess(call, key, entry, groupName)
    if (count >= UNALLOCATABLE_COUNT) {
      throw error('Insufficient memory, failed allocating transient memory, COUNT too high.')
    }

    const claim = new Claim(access, consumerName, options, call.now, call.engine.traits)
    const { claimed, dropped } = claim
    const pendingFrom = (id: StreamId | undefined): StreamId | undefined =>
      id && access.group.pending.range(id, MAX_ID, 1)[0]?.id
    let cursor = pendingFrom(start)
    for (let seen = 0; cursor && seen < count * SCAN_FACTOR && claimed.length + dropped.length < count; seen++) {
      claim.attempt(cursor)
      cursor = pendingFrom(nextId(cursor))
    }
    const next = formatId(cursor ?? MIN_ID)
    return call.engine.traits.claimsDeletedEntries ? [next, claimed] : [next, claimed, dropped]
  },
}
