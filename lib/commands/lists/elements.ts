import { toCount, toInteger } from '../../engine/commands/arguments'
import { error, noSuchKey } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { OK } from '../../protocol/reply'
import { ListValue } from '../../structures/list'
import { INT64_MAX } from '../../structures/numbers'
import { toIndexRange } from '../shared/index-range'

interface Search {
  /** The first match to report, from 1. A negative one searches from the right. */
  rank: number
  /** How many matches to report, if the reply is to be a list. */
  count?: number
  maxLength: number
}

/** A negative index counts from the right. Returns undefined for one outside the list. */
function resolveIndex(index: number, { size }: ListValue): number | undefined {
  if (index < -size || index >= size) return undefined
  return index < 0 ? index + size : index
}

/** Zero stands for no limit. */
function readLimit(call: Call, option: string): number {
  const text = call.next()
  if (call.engine.traits.hasOldCollectionErrors) toInteger(text)
  return toCount(text, `${option} can't be negative`) || Infinity
}

function readSearch(call: Call): Search {
  const search: Search = { rank: 1, maxLength: Infinity }
  while (call.hasMore) {
    const option = call.choice(['rank', 'count', 'maxlen'])
    if (option === 'count') search.count = readLimit(call, 'COUNT')
    else if (option === 'maxlen') search.maxLength = readLimit(call, 'MAXLEN')
    else search.rank = call.integerIn(-INT64_MAX, INT64_MAX)
    if (search.rank === 0) {
      const more = call.engine.traits.hasOldCollectionErrors
        ? ', ...'
        : ' ... or use negative to start from the end of the list'
      throw error(`RANK can't be zero: use 1 to start from the first match, 2 from the second${more}`)
    }
  }
  return search
}

function findPositions(list: ListValue, element: string, { rank, count = 1, maxLength }: Search): number[] {
  const positions: number[] = []
  const reach = Math.min(list.size, maxLength)
  let matches = 0
  for (let distance = 0; distance < reach && positions.length < count; distance++) {
    const index = rank > 0 ? distance : list.size - 1 - distance
    if (list.at(index) === element && ++matches >= Math.abs(rank)) positions.push(index)
  }
  return positions
}

export const elementHandlers: Handlers = {
  llen: (call) => call.db.read(call.next(), ListValue)?.size ?? 0,

  lindex(call) {
    const list = call.db.read(call.next(), ListValue)
    if (!list) return null
    const index = resolveIndex(call.integer(), list)
    return index === undefined ? null : list.at(index)
  },

  lrange(call) {
    const [key, first, last] = [call.next(), call.integer(), call.integer()]
    const list = call.db.read(key, ListValue)
    if (!list) return []
    const { start, end } = toIndexRange(first, last, list.size)
    return list.slice(start, end)
  },

  lpos(call) {
    const [key, element] = call.take(2)
    const search = readSearch(call)
    const list = call.db.read(key, ListValue)
    const positions = list ? findPositions(list, element, search) : []
    return search.count === undefined ? (positions[0] ?? null) : positions
  },

  lset(call) {
    const key = call.next()
    const list = call.db.edit(key, ListValue)
    if (!list) throw noSuchKey()
    // Unlike LINDEX, Redis's LSET keeps only the low 32 bits of the index.
    const bits = call.engine.traits.listIndexesHave64Bits ? 64 : 32
    const index = resolveIndex(Number(BigInt.asIntN(bits, BigInt(call.int64()))), list)
    const element = call.next()
    list.prepareFor([element])
    if (index === undefined) throw error('index out of range')
    list.set(index, element)
    call.db.changed(key, 'lset')
    return OK
  },

  linsert(call) {
    const key = call.next()
    const side = call.choice(['before', 'after'])
    const list = call.db.edit(key, ListValue)
    if (!list) return 0
    const [neighbour, element] = call.rest()
    // The encoding changes even if the pivot is not found.
    list.prepareFor([element])
    const pivot = list.indexOf(neighbour)
    if (pivot < 0) return -1
    list.insert(side === 'after' ? pivot + 1 : pivot, element)
    call.db.changed(key, 'linsert')
    return list.size
  },

  lrem(call) {
    const key = call.next()
    const count = call.engine.traits.listIndexesHave64Bits ? call.integer() : call.integerIn(-INT64_MAX, INT64_MAX)
    const list = call.db.edit(key, ListValue)
    const removed = list?.remove(call.next(), count < 0 ? 'right' : 'left', Math.abs(count) || Infinity) ?? 0
    if (removed > 0) call.db.changed(key, 'lrem', removed)
    return removed
  },

  ltrim(call) {
    const [key, first, last] = [call.next(), call.integer(), call.integer()]
    const list = call.db.edit(key, ListValue)
    if (!list) return OK
    const { size } = list
    const { start, end } = toIndexRange(first, last, size)
    list.pop('right', size - end)
    list.pop('left', start)
    call.db.changed(key, 'ltrim', size - list.size)
    return OK
  },
}
