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
    const isInfinite = amount === 'inf' || amount === '-inf'
    if (isInfinite && !call.engine.traits.hincrbyfloatTakesInfinity) throw error('value is NaN or Infinity')
    const hash = editOrCreateFields(call, key, [field])
    const sum = incrementFloat(toLongDouble(hash.get(field) ?? '0', 'hash value is not a float'), amount)
    hash.setKeepingExpiry(field, sum)
    call.db.changed(key, 'hincrbyfloat')
    // HSET discards the field's TTL.
    const expiresAt = hash.expiresAt(field)
    if (expiresAt === Infinity) call.propagateAs(['HSET', key, field, sum])
    else if (call.engine.traits.effectsAvoidHsetex) {
      call.propagateAs(['HSET', key, field, sum])
      call.propagateAs(['HPEXPIREAT', key, String(expiresAt), 'FIELDS', '1', field])
    } else call.propagateAs(['HSETEX', key, 'KEEPTTL', 'FIELDS', '1', field, sum])
    return sum
  },
}
