import type { Call, Handlers } from '../../engine/handlers'
import { set as setReply } from '../../protocol/reply'
import { SetValue } from '../../structures/set'
import { readCursor, readScanOptions, scanReply } from '../shared/scan'

const readSet = (call: Call): SetValue | undefined => call.db.read(call.next(), SetValue)

/** Returns how many of the members are new. */
function addMembers({ db, engine }: Call, key: string, members: readonly string[]): number {
  const set = db.editOrCreate(key, SetValue)
  if (!engine.traits.encodingIgnoresBatchSize) set.prepareFor(members)
  let added = 0
  for (const member of members) if (set.add(member)) added++
  if (added > 0) db.changed(key, 'sadd', added)
  return added
}

export const memberHandlers: Handlers = {
  sadd: (call) => addMembers(call, call.next(), call.rest()),

  srem(call) {
    const key = call.next()
    const set = call.db.edit(key, SetValue)
    let removed = 0
    while (set && call.hasMore) if (set.delete(call.next())) removed++
    if (removed > 0) call.db.changed(key, 'srem', removed)
    return removed
  },

  smove(call) {
    const { db } = call
    const [sourceKey, destinationKey, member] = call.rest()
    // Both keys are looked up, and so may expire, but a missing source hides a destination of the wrong type.
    db.editEntry(sourceKey)
    db.editEntry(destinationKey)
    const source = db.edit(sourceKey, SetValue)
    if (!source) return 0
    if (source === db.edit(destinationKey, SetValue)) return Number(source.has(member))
    if (!source.delete(member)) return 0
    db.changed(sourceKey, 'srem')
    addMembers(call, destinationKey, [member])
    return 1
  },

  scard: (call) => readSet(call)?.size ?? 0,
  sismember: (call) => (readSet(call)?.has(call.next()) ? 1 : 0),
  smembers: (call) => setReply([...(readSet(call)?.members() ?? [])]),

  smismember(call) {
    const set = readSet(call)
    return call.rest().map((member) => (set?.has(member) ? 1 : 0))
  },

  sscan(call) {
    const key = call.next()
    const cursor = readCursor(call)
    const set = call.db.read(key, SetValue)
    if (!set) return scanReply(0, [])
    const { count, matches } = readScanOptions(call, 'members')
    const page = set.scan(cursor, count)
    return scanReply(page.cursor, page.keys.filter(matches))
  },
}
