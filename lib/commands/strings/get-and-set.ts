import { error, wrongArity } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { inPairs, OK, type Reply } from '../../protocol/reply'
import type { Int64 } from '../../structures/numbers'
import { isStringValue } from '../../structures/value'
import { parseTimestamp, removeOverdue, type TimeUnit } from '../shared/expiry-time'
import { satisfies } from './comparisons'
import { expiryOf, readOptions } from './options'

function get(call: Call, key: string): string | null {
  return call.db.readString(key)?.toString() ?? null
}

function store(call: Call, key: string, value: string, expiresAt?: Int64): void {
  const { traits, expiryTime } = call.engine
  if (expiresAt !== undefined && traits.pastTimeExpiresAtOnce && expiresAt <= expiryTime)
    return removeOverdue(call, key)
  call.db.set(key, value, expiresAt)
  call.db.changed(key, 'set')
  if (expiresAt === undefined) return
  call.db.changed(key, 'expire', 0)
  if (traits.setLacksGetAndTimestamps) {
    call.propagateAs(['SET', key, value])
    call.propagateAs(['PEXPIREAT', key, String(expiresAt)])
  } else call.propagateAs(['SET', key, value, 'PXAT', String(expiresAt)])
}

function setWithTtl(call: Call, unit: TimeUnit): Reply {
  const [key, amount, value] = call.rest()
  store(call, key, value, parseTimestamp(call, amount, unit))
  return OK
}

function readPairs(call: Call): [key: string, value: string][] {
  if (call.remaining % 2 === 0) return inPairs(call.rest())
  throw call.engine.traits.hasOldStringErrors
    ? error('wrong number of arguments for MSET')
    : wrongArity(call.command.name)
}

export const getAndSetHandlers: Handlers = {
  get: (call) => get(call, call.next()),

  set(call) {
    const key = call.next()
    const value = call.next()
    const options = readOptions(call, 'set')
    const expiresAt = expiryOf(call, options)
    const old = options.returnsOld ? get(call, key) : null
    if (options.condition && (call.db.editEntry(key) !== undefined) !== (options.condition === 'xx')) return old
    const { comparison } = options
    if (comparison && !satisfies(call.db.editString(key), comparison.kind, comparison.operand)) return old

    if (options.ttl === 'keepttl') {
      call.db.overwrite(key, value)
      call.db.changed(key, 'set')
    } else store(call, key, value, expiresAt)
    if (comparison && expiresAt === undefined)
      call.propagateAs(['SET', key, value, ...(options.ttl ? ['KEEPTTL'] : [])])
    else if (options.returnsOld && expiresAt === undefined)
      call.propagateAs(call.argv.filter((word, i) => i < 3 || word.toLowerCase() !== 'get'))
    return options.returnsOld ? old : OK
  },

  setex: (call) => setWithTtl(call, 'ex'),
  psetex: (call) => setWithTtl(call, 'px'),

  setnx(call) {
    const key = call.next()
    if (call.db.editEntry(key)) return 0
    store(call, key, call.next())
    return 1
  },

  getset(call) {
    const [key, value] = call.rest()
    const old = get(call, key)
    store(call, key, value)
    call.propagateAs(['SET', key, value])
    return old
  },

  getdel(call) {
    const key = call.next()
    const value = get(call, key)
    if (call.db.delete(key)) call.propagateAs(['DEL', key])
    return value
  },

  getex(call) {
    const { db } = call
    const key = call.next()
    const options = readOptions(call, 'getex')
    if (call.engine.traits.getexChecksTimeFirst) expiryOf(call, options)
    const value = get(call, key)
    const entry = db.peek(key)
    if (!entry) return null

    const expiresAt = expiryOf(call, options)
    if (expiresAt !== undefined && expiresAt <= call.engine.expiryTime) removeOverdue(call, key)
    else if (expiresAt !== undefined) {
      db.setExpiry(entry, expiresAt)
      db.changed(key, 'expire')
      call.propagateAs(['PEXPIREAT', key, String(expiresAt)])
    } else if (options.ttl === 'persist' && entry.expiry) {
      db.setExpiry(entry, undefined)
      db.changed(key, 'persist')
      call.propagateAs(['PERSIST', key])
    }
    return value
  },

  mget: (call) =>
    call.rest().map((key) => {
      const entry = call.db.readEntry(key)
      return entry && isStringValue(entry.value) ? entry.value.toString() : null
    }),

  mset(call) {
    for (const [key, value] of readPairs(call)) store(call, key, value)
    return OK
  },

  msetnx(call) {
    const pairs = readPairs(call)
    if (pairs.some(([key]) => call.db.editEntry(key))) return 0
    for (const [key, value] of pairs) store(call, key, value)
    return 1
  },
}
