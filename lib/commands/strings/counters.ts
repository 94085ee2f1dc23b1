import { toInt64, toLongDouble } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { type Int64, multiplyInt64 } from '../../structures/numbers'
import { incrementFloat, incrementInteger } from '../shared/increment'

function add({ db }: Call, key: string, amount: Int64): Int64 {
  const sum = incrementInteger(toInt64(db.editString(key)?.toString() ?? '0'), amount)
  db.replace(key, String(sum))
  db.changed(key, 'incrby')
  return sum
}

export const counterHandlers: Handlers = {
  incr: (call) => add(call, call.next(), 1),
  decr: (call) => add(call, call.next(), -1),
  incrby: (call) => add(call, call.next(), call.int64()),

  decrby(call) {
    const key = call.next()
    const decrement = call.int64()
    const amount = multiplyInt64(decrement, -1)
    if (amount === undefined && !call.engine.traits.overflowWraps) throw error('decrement would overflow')
    return add(call, key, amount ?? decrement)
  },

  incrbyfloat(call) {
    const key = call.next()
    const current = toLongDouble(call.db.editString(key)?.toString() ?? '0')
    const sum = incrementFloat(current, toLongDouble(call.next()))
    call.db.replace(key, sum).integerForm = 'text'
    call.db.changed(key, 'incrbyfloat')
    call.propagateAs(['SET', key, sum, 'KEEPTTL'])
    return sum
  },
}
