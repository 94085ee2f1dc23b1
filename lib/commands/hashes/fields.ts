import { wrongArity } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { OK } from '../../protocol/reply'
import { HashValue } from '../../structures/hash'
import { editOrCreateFields, readFields } from './lookup'

/** Returns how many of the fields are new. */
function setFields(call: Call): number {
  const key = call.next()
  const count = call.remaining / 2
  if (!Number.isInteger(count)) throw wrongArity(call.command.name)
  const hash = call.db.editOrCreate(key, HashValue)
  hash.prepareFor(count)
  let added = 0
  while (call.hasMore) if (hash.set(call.next(), call.next())) added++
  call.db.changed(key, 'hset', count)
  return added
}

function readField(call: Call): string | undefined {
  const [, key, field] = call.argv
  return readFields(call, key, [field])?.get(field)
}

export const fieldHandlers: Handlers = {
  hset: setFields,

  hmset(call) {
    setFields(call)
    return OK
  },

  hsetnx(call) {
    const [key, field, value] = call.rest()
    const hash = editOrCreateFields(call, key, [field])
    if (hash.has(field)) return 0
    hash.set(field, value)
    call.db.changed(key, 'hset')
    return 1
  },

  hget: (call) => readField(call) ?? null,
  hexists: (call) => Number(readField(call) !== undefined),
  hstrlen: (call) => readField(call)?.length ?? 0,

  hmget(call) {
    const [key, ...fields] = call.rest()
    const hash = readFields(call, key, fields)
    return fields.map((field) => hash?.get(field) ?? null)
  },

  hdel(call) {
    const key = call.next()
    const hash = call.db.edit(key, HashValue)
    let deleted = 0
    while (hash && call.hasMore) if (hash.delete(call.next())) deleted++
    if (deleted > 0) call.db.changed(key, 'hdel', deleted)
    return deleted
  },
}
