import { toInt64, toLongDouble } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Handlers } from '../../engine/handlers'
import { incrementFloat, incrementInteger } from '../shared/increment'
import { editOrCreateFields } from './lookup'

export const counterHandlers: Handlers = {
  hincrby(call) {
    const [key, field] = call.take(2)
    const amount = call.int64()
    const hash = editOrCreateFields(call, key, [field])
    const sum = incrementInteger(toInt64(hash.get(field) ?? '0', 'hash value is not an integer'), amount)
    hash.setKeepingExpiry(field, String(sum))
    call.db.changed(key, 'hincrby')
    return sum
  },

  hincrbyfloat(call) {
    const [key, field] = call.take(2)
    const amount = toLongDouble(call.next())
    if (amount === 'inf' || amount === '-inf') throw error('value is NaN or Infinity')
    const hash = editOrCreateFields(call, key, [field])
    const sum = incrementFloat(toLongDouble(hash.get(field) ?? '0', 'hash value is not a float'), amount)
    hash.setKeepingExpiry(field, sum)
    call.db.changed(key, 'hincrbyfloat')
    // HSET would discard the field's TTL.
    const write = hash.expiresAt(field) === Infinity ? ['HSET', key] : ['HSETEX', key, 'KEEPTTL', 'FIELDS', '1']
    call.propagateAs([...write, field, sum])
    return sum
  },
}
