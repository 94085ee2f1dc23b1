import { toInt64 } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { beforeNul } from '../../protocol/bytes'
import type { Int64 } from '../../structures/numbers'
import { EXPIRY_CONDITIONS, type ExpiryCondition, type TimeUnit, toTimestamp } from '../shared/expiry-time'

function readConditions(call: Call): ExpiryCondition[] {
  const words = new Set<string>()
  for (const given of call.rest()) {
    if (!EXPIRY_CONDITIONS.has(given.toLowerCase())) throw error(`Unsupported option ${beforeNul(given)}`)
    words.add(given.toLowerCase())
  }
  if (words.has('nx') && words.size > 1) throw error('NX and XX, GT or LT options at the same time are not compatible')
  if (words.has('gt') && words.has('lt')) throw error('GT and LT options at the same time are not compatible')
  return [...words].map((word) => EXPIRY_CONDITIONS.get(word)!)
}

function expire(call: Call, unit: TimeUnit): number {
  const { db } = call
  const key = call.next()
  const amount = call.next()
  const conditions = call.hasMore ? readConditions(call) : []
  const at = toTimestamp(call, toInt64(amount), unit)
  const entry = db.editEntry(key)
  if (!entry || !conditions.every((holds) => holds(entry.expiresAt ?? Infinity, at))) return 0

  if (at <= call.engine.expiryTime) {
    db.delete(key)
    call.propagateAs(['DEL', key])
  } else {
    db.setExpiry(entry, at)
    db.changed(key, 'expire')
    call.propagateAs(['PEXPIREAT', key, String(at), ...call.argv.slice(3)])
  }
  return 1
}

function timeToLive(call: Call, unit: TimeUnit): Int64 {
  const entry = call.db.inspect(call.next())
  if (!entry) return -2
  if (entry.expiresAt === undefined) return -1
  const milliseconds = BigInt(entry.expiresAt) - BigInt(unit === 'ex' || unit === 'px' ? call.now : 0)
  return unit === 'px' || unit === 'pxat' ? milliseconds : (milliseconds + 500n) / 1000n
}

export const expiryHandlers: Handlers = {
  expire: (call) => expire(call, 'ex'),
  pexpire: (call) => expire(call, 'px'),
  expireat: (call) => expire(call, 'exat'),
  pexpireat: (call) => expire(call, 'pxat'),
  ttl: (call) => timeToLive(call, 'ex'),
  pttl: (call) => timeToLive(call, 'px'),
  expiretime: (call) => timeToLive(call, 'exat'),
  pexpiretime: (call) => timeToLive(call, 'pxat'),

  persist(call) {
    const entry = call.db.editEntry(call.next())
    if (!entry?.expiry) return 0
    call.db.setExpiry(entry, undefined)
    call.db.changed(entry.key, 'persist')
    return 1
  },
}
