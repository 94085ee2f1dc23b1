import { syntaxError } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { Int64 } from '../../structures/numbers'
import { isTimeUnit, parseTimestamp, type TimeUnit } from '../shared/expiry-time'
import { type Comparison, isComparison } from './comparisons'

export interface Options {
  condition?: 'nx' | 'xx'
  comparison?: { kind: Comparison; operand: string }
  returnsOld?: boolean
  ttl?: TimeUnit | 'keepttl' | 'persist'
  amount?: string
}

function mayCompare({ engine: { traits } }: Call, { condition, comparison }: Options, kind: Comparison): boolean {
  if (condition) return false
  if (traits.setTakesFourComparisons) return (comparison?.kind ?? kind) === kind
  return traits.setTakesIfeq === true && kind === 'ifeq' && !comparison
}

/** Refuses what the options of SET may be only on other versions. */
function checkSupport({ engine: { traits } }: Call, { condition, comparison, returnsOld, ttl }: Options): void {
  if (traits.setLacksGetAndTimestamps && (returnsOld || ttl === 'exat' || ttl === 'pxat')) throw syntaxError()
  if (traits.setRefusesNxWithGet && returnsOld && condition === 'nx') throw syntaxError()
  if (traits.setTakesIfeq && comparison && condition) throw syntaxError()
}

/** An option may be repeated, but not joined by a rival. */
export function readOptions(call: Call, command: 'set' | 'getex' | 'msetex'): Options {
  const options: Options = {}
  if (!call.hasMore) return options
  const isSet = command === 'set'
  const stores = command !== 'getex'
  while (call.hasMore) {
    const word = call.keyword()
    if (isSet && word === 'get') options.returnsOld = true
    else if (stores && (word === 'nx' || word === 'xx') && (options.condition ?? word) === word)
      options.condition = word
    else if (isSet && isComparison(word) && mayCompare(call, options, word))
      options.comparison = { kind: word, operand: call.next() }
    else if ((options.ttl ?? word) !== word) throw syntaxError()
    else if (isTimeUnit(word)) [options.ttl, options.amount] = [word, call.next()]
    else if (word === (stores ? 'keepttl' : 'persist')) options.ttl = stores ? 'keepttl' : 'persist'
    else throw syntaxError()
  }
  checkSupport(call, options)
  return options
}

export function expiryOf(call: Call, { ttl, amount }: Options): Int64 | undefined {
  return amount === undefined ? undefined : parseTimestamp(call, amount, ttl as TimeUnit)
}
