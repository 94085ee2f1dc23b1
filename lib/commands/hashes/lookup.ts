// Lookups for the commands that read fields. A field that is due has usually gone before the command
// starts; it is still there when active expiry is off, or when RESTORE has only just brought it.
import type { Call } from '../../engine/handlers'
import { HashValue } from '../../structures/hash'

/** Expires the `fields` that are due, or all that are. Returns the hash, unless that emptied it. */
export function withoutExpired(
  call: Call,
  key: string,
  hash: HashValue | undefined,
  fields?: readonly string[],
): HashValue | undefined {
  if (!hash || hash.nextExpiryAt > call.engine.expiryTime) return hash
  call.db.expireFields(key, fields)
  return hash.size > 0 ? hash : undefined
}

export function readFields(call: Call, key: string, fields?: readonly string[]): HashValue | undefined {
  return withoutExpired(call, key, call.db.read(key, HashValue), fields)
}

export function editFields(call: Call, key: string, fields: readonly string[]): HashValue | undefined {
  return withoutExpired(call, key, call.db.edit(key, HashValue), fields)
}

export function editOrCreateFields(call: Call, key: string, fields: readonly string[]): HashValue {
  return editFields(call, key, fields) ?? call.db.editOrCreate(key, HashValue)
}
