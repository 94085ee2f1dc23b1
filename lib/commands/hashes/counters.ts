import { toInt64, toLongDouble } from '../../engine/arguments'
import type { Handlers } from '../../engine/command'
import { error } from '../../engine/errors'
import { HashValue } from '../../structures/hash'
import { incrementFloat, incrementInteger } from '../shared/increment'

export const counterHandlers: Handlers = {
  hincrby(call) {
    const [key, field] = call.take(2)
    const amount = call.int64()
    const hash = call.db.editOrCreate(key, HashValue)
    const sum = incrementInteger(toInt64(hash.get(field) ?? '0', 'hash value is not an integer'), amount)
    hash.set(field, String(sum))
    call.db.changed(key, 'hincrby')
    return sum
  },

  hincrbyfloat(call) {
    const [key, field] = call.take(2)
    const amount = toLongDouble(call.next())
    if (amount === 'inf' || amount === '-inf') throw error('value is NaN or Infinity')
    const hash = call.db.editOrCreate(key, HashValue)
    const sum = incrementFloat(toLongDouble(hash.get(field) ?? '0', 'hash value is not a float'), amount)
    hash.set(field, sum)
    call.db.changed(key, 'hincrbyfloat')
    call.propagateAs(['HSET', key, field, sum])
    return sum
  },
}
