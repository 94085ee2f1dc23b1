import { POINTER_BYTES, stringBytes } from '../../structures/footprint/allocation'
import { TABLE_ENTRY_BYTES } from '../../structures/footprint/table'
import { valueBytes } from '../../structures/footprint/value'
import { BASIC_TYPES, isStringValue, type Value, type ValueType } from '../../structures/value'
import type { Entry } from './entry'

/** A key's place in the table of keys, or in that of TTLs: an entry and a bucket. */
export const SLOT_BYTES = TABLE_ENTRY_BYTES + POINTER_BYTES

/** What a key adds to `used_memory`, without its TTL. */
function footprintOf({ key, value, integerForm }: Entry): number {
  return SLOT_BYTES + stringBytes(key.length) + valueBytes(value, integerForm === 'text')
}

/** What MEMORY USAGE says of a key. It leaves out the bucket. */
export function reportedUsageOf(entry: Entry): number {
  const overstated = isStringValue(entry.value) ? 0 : (entry.value.overstatedBytes ?? 0)
  return footprintOf(entry) - POINTER_BYTES + overstated
}

const TYPES: readonly ValueType[] = BASIC_TYPES
/** One class for size 0, and one for each power of two. */
const CLASSES_PER_TYPE = 33

/** INFO describes the sizes of the basic types alone. */
const OTHER_TYPES = TYPES.length * CLASSES_PER_TYPE

function sizeClassOf(value: Value): number {
  if (isStringValue(value)) return 32 - Math.clz32(value.length)
  const type = TYPES.indexOf(value.type)
  return type < 0 ? OTHER_TYPES : type * CLASSES_PER_TYPE + 32 - Math.clz32(value.size)
}

/** The memory that a database's keys take, and how many there are of each size, kept up to date with each write. */
export class Census {
  bytes = 0
  private counts: Int32Array | undefined = undefined

  update(entry: Entry): void {
    this.remove(entry)
    this.bytes += entry.footprint = footprintOf(entry)
    ;(this.counts ??= new Int32Array(OTHER_TYPES + 1))[(entry.sizeClass = sizeClassOf(entry.value))]++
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
