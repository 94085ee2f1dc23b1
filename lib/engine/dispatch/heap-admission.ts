// What the heap has room for: writes as they arrive, the copies that commands make, and replies.
import { type CommandError, isArrayReply, type Reply } from '../../protocol/reply'
import { isStringValue } from '../../structures/value'
import type { Call } from './call'
import type { Client } from '../clients/client'
import { Flag } from '../commands/command'
import { heapExhausted } from '../errors'
import {
  fitsAfterCollecting,
  fitsNow,
  GARBAGE_SHARE,
  hasRoomToWork,
  heapLimit,
  HeapShare,
  MEGABYTE,
  reserve,
} from '../heap'
import { STARTUP_BYTES } from '../keyspace/memory'
import { realMilliseconds } from '../../runtime/real-time'

/** About what one element takes in a collection or a reply, without its text. */
const ELEMENT_BYTES = 64
/** What ioredis needs for one part of a reply, which it holds as a Buffer and then as a string. */
const DECODED_BYTES = 160
/** A server with less data and a shorter queue is not what fills a heap, and its small writes are never refused. */
const BLAMELESS_BYTES = MEGABYTE
const BLAMELESS_QUEUE = 1000
/** A refusal stands for this many times as long as its collection took, unless data is removed. */
const REFUSAL_LIFE = 10

let credit = MEGABYTE
let lastRefusal: { readonly used: number; readonly needed: number; readonly until: number } | undefined

/** A collection or keyspace that outgrows its table needs one of twice the size, all at once. */
function nextGrowth({ db }: Client, key: string): number {
  const value = db.contents.entries.get(key)?.value
  if (value === undefined || isStringValue(value) || value.type === 'stream') return db.size * ELEMENT_BYTES
  return value.size * (value.type === 'list' ? ELEMENT_BYTES / 4 : ELEMENT_BYTES)
}

function hasRoomForWrite(client: Client, argv: readonly string[]): boolean {
  const { used } = client.engine.memory
  const added = argv.length * ELEMENT_BYTES
  const queued = client.transaction?.queue.length ?? 0
  if (used - STARTUP_BYTES + added < BLAMELESS_BYTES && queued < BLAMELESS_QUEUE) return true
  // Tables grow into the share that is kept free, so only the excess counts.
  const needed = added + Math.max(nextGrowth(client, argv[1]) - heapLimit() / 8, 0)
  // After a refusal, what is over the share is known not to be garbage.
  if (fitsNow(needed, HeapShare.data + (lastRefusal ? 0 : GARBAGE_SHARE))) return true
  const start = realMilliseconds()
  if (lastRefusal?.used === used && needed >= lastRefusal.needed && start < lastRefusal.until) return false
  if (fitsAfterCollecting(needed, HeapShare.data)) return true
  lastRefusal = { used, needed, until: start + REFUSAL_LIFE * (realMilliseconds() - start) }
  return false
}

/** The error for a command that adds data to a full heap. The heap is looked at once for each megabyte written. */
export function heapRefusal(client: Client, argv: readonly string[]): CommandError | undefined {
  for (let i = 0; i < argv.length; i++) credit -= argv[i].length + 2 * ELEMENT_BYTES
  if (credit >= 0) return undefined
  const fits = hasRoomForWrite(client, argv)
  credit = fits ? MEGABYTE : 0
  if (fits) lastRefusal = undefined
  return fits ? undefined : heapExhausted()
}

/** Announces elements that a handler is about to build, before it changes anything. Recorded effects are not refused. */
export function reserveElements({ engine }: Call, count: number, bytesEach = ELEMENT_BYTES): void {
  credit -= count * bytesEach
  if (!engine.dispatcher.isReplaying) reserve(count * bytesEach)
}

function sizeOf(reply: Reply, bytesEach: number): number {
  if (typeof reply === 'string') return bytesEach + reply.length
  if (typeof reply !== 'object' || reply === null) return bytesEach
  if (!isArrayReply(reply)) {
    return 'items' in reply ? sizeOf(reply.items, bytesEach) : sizeOf('text' in reply ? reply.text : null, bytesEach)
  }
  let bytes = bytesEach
  for (let i = 0; i < reply.length; i++) {
    const item = reply[i]
    bytes += typeof item === 'string' ? bytesEach + item.length : sizeOf(item, bytesEach)
  }
  return bytes
}

/**
 * The reply, or an error if it is a list too large to send: one value, repeated, can make it any size. It is encoded
 * outside the heap, but a client in this process decodes it inside. A write's reply always goes: it may hold the only
 * copy of what was removed.
 */
export function sendable({ connection, lastCommand }: Client, reply: Reply): Reply {
  if (typeof reply !== 'object' || reply === null || lastCommand?.has(Flag.write)) return reply
  const isInProcess = connection?.transport.isInProcess
  const bytes = sizeOf(reply, isInProcess ? DECODED_BYTES : 0)
  if (bytes < MEGABYTE) return reply
  return (isInProcess ? hasRoomToWork(bytes) : bytes <= heapLimit()) ? reply : heapExhausted()
}
