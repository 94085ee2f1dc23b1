// What the heap has room for: writes as they arrive, and the copies that commands make.
import type { CommandError } from '../../protocol/reply'
import { realMilliseconds } from '../../runtime/real-time'
import { BASIC_TYPES, isStringValue } from '../../structures/value'
import type { Client } from '../clients/client'
import { heapExhausted } from '../errors'
import { fitsAfterCollecting, fitsNow, GARBAGE_SHARE, heapLimit, HeapShare, MEGABYTE, reserve } from '../heap'
import { type Memory, STARTUP_BYTES } from '../keyspace/memory'

/** About what one element takes in a collection or a reply, without its text. */
const ELEMENT_BYTES = 64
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
  if (value === undefined || isStringValue(value) || !BASIC_TYPES.some((type) => type === value.type))
    return db.size * ELEMENT_BYTES
  return value.size * (value.type === 'list' ? ELEMENT_BYTES / 4 : ELEMENT_BYTES)
}

function hasRoomForWrite({ used }: Memory, client: Client, argv: readonly string[]): boolean {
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
export function heapRefusal(memory: Memory, client: Client, argv: readonly string[]): CommandError | undefined {
  for (let i = 0; i < argv.length; i++) credit -= argv[i].length + 2 * ELEMENT_BYTES
  if (credit >= 0) return undefined
  const fits = hasRoomForWrite(memory, client, argv)
  credit = fits ? MEGABYTE : 0
  if (fits) lastRefusal = undefined
  return fits ? undefined : heapExhausted()
}

/** Announces elements that a handler is about to build, before it changes anything. Recorded effects are not refused. */
export function reserveElements(
  { engine }: { readonly engine: { readonly isReplaying: boolean } },
  count: number,
  bytesEach = ELEMENT_BYTES,
): void {
  credit -= count * bytesEach
  if (!engine.isReplaying) reserve(count * bytesEach)
}
