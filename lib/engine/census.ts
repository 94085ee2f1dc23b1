import { isStringValue, type Value, type ValueType } from '../structures/value'
import type { Entry } from './entry'

// What Redis would spend, roughly, in bytes. docs/monitoring.md gives the same figures.
export const KEY_OVERHEAD = 48
export const EXPIRY_OVERHEAD = 32
const COLLECTION_OVERHEAD = 16
/** For each element, beyond its own bytes, by encoding. */
const ELEMENT_OVERHEAD: Partial<Record<string, number>> = { hashtable: 40, skiplist: 96, stream: 12 }
const PACKED_ELEMENT_OVERHEAD = 3

/** The estimate behind MEMORY USAGE, `used_memory` and `maxmemory`. */
function footprintOf(key: string, value: Value): number {
  if (isStringValue(value)) return KEY_OVERHEAD + key.length + value.length
  const perElement = ELEMENT_OVERHEAD[value.encoding] ?? PACKED_ELEMENT_OVERHEAD
  return KEY_OVERHEAD + COLLECTION_OVERHEAD + key.length + value.payloadBytes + value.size * perElement
}

const TYPES: readonly ValueType[] = ['string', 'list', 'set', 'zset', 'hash', 'stream']
/** One class for size 0, and one for each power of two. */
const CLASSES_PER_TYPE = 33

function sizeClassOf(value: Value): number {
  if (isStringValue(value)) return 32 - Math.clz32(value.length)
  return TYPES.indexOf(value.type) * CLASSES_PER_TYPE + 32 - Math.clz32(value.size)
}

/** The memory that a database's keys take, and how many there are of each size, kept up to date with each write. */
export class Census {
  bytes = 0
  private counts: Int32Array | undefined = undefined

  update(entry: Entry): void {
    this.remove(entry)
    this.bytes += entry.footprint = footprintOf(entry.key, entry.value)
    ;(this.counts ??= new Int32Array(TYPES.length * CLASSES_PER_TYPE))[(entry.sizeClass = sizeClassOf(entry.value))]++
  }

  remove(entry: Entry): void {
    if (entry.footprint === 0) return
    this.bytes -= entry.footprint
    this.counts![entry.sizeClass]--
    entry.footprint = 0
  }

  /** The number of keys of a type whose size is at least 0, 1, 2, 4... and less than the next. */
  distribution(type: ValueType): [size: number, keys: number][] {
    const classes: [number, number][] = []
    const first = TYPES.indexOf(type) * CLASSES_PER_TYPE
    for (let i = 0; this.counts && i < CLASSES_PER_TYPE; i++) {
      if (this.counts[first + i] > 0) classes.push([i === 0 ? 0 : 2 ** (i - 1), this.counts[first + i]])
    }
    return classes
  }
}
