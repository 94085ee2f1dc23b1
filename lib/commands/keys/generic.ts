import { noSuchKey } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { OK, status } from '../../protocol/reply'
import { isStringValue, typeOf } from '../../structures/value'
import { nameFilter, readCursor, readScanOptions, scanReply } from '../shared/scan'

type Needs = 'features' | 'keepsExpiredKeys'

const countKeys = (call: Call<Needs>, test: (key: string) => unknown): number => call.rest().filter(test).length

const deleteKeys = (call: Call<Needs>): number => countKeys(call, (key) => call.db.delete(key))

/** Returns whether the key was renamed. */
function rename(call: Call<Needs>, overwrites: boolean): boolean {
  const { db } = call
  const [from, to] = call.rest()
  const entry = db.editEntry(from)
  if (!entry) throw noSuchKey()
  if (from === to || (!overwrites && db.editEntry(to))) return false
  const displaced = db.peek(to)
  db.adopt(to, entry)
  db.delete(from, 'rename_from')
  if (!isStringValue(entry.value)) entry.value.renameTies?.(from, to, (key) => db.peek(key)?.value)
  db.changed(to, 'rename_to', 0)
  if (displaced) db.announceOverwrite(to, displaced.value, entry.value)
  return true
}

export const genericHandlers: Handlers<Needs> = {
  del: deleteKeys,
  unlink: deleteKeys,
  exists: (call) => countKeys(call, (key) => call.db.inspect(key)),
  touch: (call) => countKeys(call, (key) => call.db.readEntry(key)),

  type(call) {
    const entry = call.db.inspect(call.next())
    return status(entry ? typeOf(entry.value) : 'none')
  },

  rename(call) {
    rename(call, true)
    return OK
  },

  renamenx: (call) => Number(rename(call, false)),

  keys(call) {
    const matches = nameFilter(call.next())
    const found: string[] = []
    for (const entry of call.db.contents.entries.values()) {
      if (matches(entry.key) && !call.db.isExpired(entry)) found.push(entry.key)
    }
    return found
  },

  scan(call) {
    const cursor = readCursor(call)
    const addedTypes = call.engine.features.valueTypes.map(({ name }) => name)
    const { count, matches, type } = readScanOptions(call, 'keys', addedTypes)
    const page = call.db.contents.entries.scan(cursor, count)
    const found = page.keys.filter((key) => {
      const entry = matches(key) && call.db.peek(key)
      return entry && (type === undefined || typeOf(entry.value).toLowerCase() === type)
    })
    return scanReply(page.cursor, found)
  },

  randomkey({ db, engine }) {
    for (let tries = 1; db.size > 0; tries++) {
      const key = db.contents.entries.keyAt(engine.random.below(db.size))
      // Expired keys that are only hidden may be all there is. Redis then settles for one.
      if (db.peek(key) || (engine.keepsExpiredKeys && tries === 100)) return key
    }
    return null
  },
}
