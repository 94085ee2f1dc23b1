import type { Handlers } from '../../../engine/handlers'
import { beforeNul } from '../../../protocol/bytes'
import { boolean, type CommandError, double, inPairs, OK } from '../../../protocol/reply'
import {
  accepted,
  checkArity,
  created,
  described,
  doubleOf,
  existing,
  integerOf,
  reading,
  refusal,
  untilError,
  writing,
} from '../access'
import { isWithin, type Range } from '../parameters'
import { IMPOSSIBLE_BYTES } from '../sketch'
import { bytesFor, type Dimensions, TopK } from './top-k'

const SIZES: Range = [1, 2 ** 32 - 1]
const INCREMENTS: Range = [0, 100_000]
const BAD_DECAY = "TopK: invalid decay value. must be '<= 1' & '> 0'"
const BAD_INCREMENT = `TopK: increment must be an integer greater or equal to 0${' '.repeat(28)}and smaller or equal to 100,000`

const missing = (): CommandError => refusal('TopK: key does not exist')

const inRange = (text: string, range: Range, message: string): number =>
  accepted(integerOf(text, message), (value) => isWithin(value, range), message)

function dimensionsOf([k, width = '8', depth = '7', decay = '0.9']: readonly string[]): Dimensions {
  return {
    k: inRange(k, SIZES, 'TopK: invalid k'),
    width: inRange(width, SIZES, 'TopK: invalid width'),
    depth: inRange(depth, SIZES, 'TopK: invalid depth'),
    decay: accepted(doubleOf(decay, BAD_DECAY), (value) => value > 0 && value <= 1, BAD_DECAY),
  }
}

/** Redis gives an item back only up to its first NUL. */
const shown = (item: string | null): string | null => item && beforeNul(item)

export const topKHandlers: Handlers = {
  'topk.reserve'(call) {
    checkArity(call, call.remaining === 2 || call.remaining === 5)
    return writing(call, (entry) => {
      if (entry) throw refusal('TopK: key already exists')
      const dimensions = dimensionsOf(call.argv.slice(2))
      if (bytesFor(dimensions) >= IMPOSSIBLE_BYTES)
        throw refusal('ERR Insufficient memory to create topk data structure')
      created(call, TopK.create(dimensions))
      return OK
    })
  },

  'topk.add'(call) {
    checkArity(call, call.remaining >= 2)
    return writing(call, (entry) => {
      const topK = existing(entry, TopK, missing)
      return call.argv.slice(2).map((item) => shown(topK.increase(item, 1)))
    })
  },

  'topk.incrby'(call) {
    checkArity(call, call.remaining >= 3 && call.remaining % 2 === 1)
    return writing(call, (entry) => {
      const topK = existing(entry, TopK, missing)
      const increments = inPairs(call.argv.slice(2))
      return untilError(increments, ([item, amount]) =>
        shown(topK.increase(item, inRange(amount, INCREMENTS, BAD_INCREMENT))),
      )
    })
  },

  'topk.query'(call) {
    checkArity(call, call.remaining >= 2)
    const topK = existing(reading(call), TopK, missing)
    return call.argv.slice(2).map((item) => boolean(topK.has(item)))
  },

  'topk.count'(call) {
    checkArity(call, call.remaining >= 2)
    const topK = existing(reading(call), TopK, missing)
    return call.argv.slice(2).map((item) => topK.count(item))
  },

  'topk.list'(call) {
    checkArity(call, call.remaining === 1 || call.remaining === 2)
    const withCounts = call.remaining === 2
    // Redis takes any beginning of the keyword.
    if (withCounts && !'withcount'.startsWith(call.argv[2].toLowerCase())) throw refusal('WITHCOUNT keyword expected')
    const { leaders } = existing(reading(call), TopK, missing)
    return leaders.flatMap(({ item, count }) => (withCounts ? [shown(item), count] : [shown(item)]))
  },

  'topk.info'(call) {
    checkArity(call, call.remaining === 1)
    const { k, width, depth, decay } = existing(reading(call), TopK, missing).dimensions
    return described({ k, width, depth, decay: double(decay) })
  },
}
