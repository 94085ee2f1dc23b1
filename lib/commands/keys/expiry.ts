import { toInt64 } from '../../engine/commands/arguments'
import type { Call, Handlers } from '../../engine/handlers'
import type { Int64 } from '../../structures/numbers'
import { removeOverdue, type TimeUnit, toConditions, toTimestamp } from '../shared/expiry-time'

function expire(call: Call, unit: TimeUnit): number {
  const { db } = call
  const key = call.next()
  const amount = call.next()
  const conditions = call.hasMore ? toConditions(call.rest()) : []
  const at = toTimestamp(call, toInt64(amount), unit)
  const entry = db.editEntry(key)
  if (!entry || !conditions.every((holds) => holds(entry.expiresAt ?? Infinity, at))) return 0

  if (at <= call.engine.expiryTime) removeOverdue(call, key)
  else {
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
