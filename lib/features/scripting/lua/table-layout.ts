// Where a table keeps each key. Scripts see this in the order of `pairs` and `cjson.encode`, and in `#` of a table
// with holes, so the outcome must be that of Lua 5.1, whose algorithm NOTICE credits. The rules:
//
// 1. A table is an array for the indexes 1 to n, then a power of two of slots for all other keys, and is walked in
//    that order. A key that is set to nil keeps its slot until another takes it.
// 2. Each key has a home slot. A new key gets its home, unless a key with a value lives there and has the same home.
// 3. The key that is left without a slot, the new one or the one that it ousts, gets the highest slot never used.
// 4. If there is none, the table is laid out again, to hold the keys with values and the new one. n becomes the
//    largest power of two such that over half of 1 to n are keys, and the other keys get the fewest slots that do.
// 5. They enter those slots in this order: indexes that the array has lost, rising; the keys of the old slots, from
//    the last to the first; the new key.
import { murmur3 } from '../../../structures/murmur'
import { addressOf, type LuaValue } from './values'

const float = new Float64Array(1)
const floatWords = new Uint32Array(float.buffer)

/** The least power of two that is `count` or more, and 0 for 0. */
export const capacityFor = (count: number): number => (count === 0 ? 0 : 1 << (32 - Math.clz32(count - 1)))

export const isIndexUpTo = (key: LuaValue, last: number): key is number =>
  typeof key === 'number' && (key | 0) === key && key >= 1 && key <= last

/** Tables know no machine, so this is true only while Lua of such a server runs: see `hashingStrings`. */
let usesMurmur = false

/** Does `work`, during which tables place their strings by MurmurHash3, or else by Lua's own hash. */
export function hashingStrings<T>(withMurmur: boolean | undefined, work: () => T): T {
  const outer = usesMurmur
  usesMurmur = withMurmur === true
  try {
    return work()
  } finally {
    usesMurmur = outer
  }
}

/** A key's home among `size` slots. */
export function homeSlot(key: LuaValue, size: number): number {
  if (size === 1) return 0
  if (typeof key === 'string') {
    if (usesMurmur) return murmur3(key, key.length) & (size - 1)
    let hash = key.length
    for (let i = key.length - 1; i >= 0; i--) hash ^= (hash << 5) + (hash >>> 2) + key.charCodeAt(i)
    return hash & (size - 1)
  }
  if (typeof key === 'object') return addressOf(key) % (size - 1)
  if (typeof key !== 'number' || key === 0) return Number(key)
  float[0] = key
  return ((floatWords[0] + floatWords[1]) >>> 0) % (size - 1)
}

function countValues(array: readonly LuaValue[], from: number, to: number): number {
  let count = 0
  for (let i = from; i < to && i < array.length; i++) if (array[i] !== undefined) count++
  return count
}

export interface Sizes {
  readonly arraySize: number
  readonly slotCount: number
}

/** Rule 4, for the values of `array` and for `otherKeys`. It tries each size that enough keys exist for, largest first. */
export function sizesFor(array: readonly LuaValue[], otherKeys: readonly LuaValue[]): Sizes {
  let inArray = countValues(array, 0, array.length)
  const total = inArray + otherKeys.length
  for (let size = capacityFor(total); size >= 1; size >>= 1) {
    inArray -= countValues(array, size, size >= total ? array.length : 2 * size)
    let covered = inArray
    for (let i = 0; i < otherKeys.length; i++) if (isIndexUpTo(otherKeys[i], size)) covered++
    if (covered > size / 2) return { arraySize: size, slotCount: capacityFor(total - covered) }
    if (covered === 0) break
  }
  return { arraySize: 0, slotCount: capacityFor(total) }
}
