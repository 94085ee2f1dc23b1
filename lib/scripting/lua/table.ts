import { addressOf, type LuaValue, RuntimeFault } from './values'

const MAX_SIZE_BITS = 24
/** Up to this many slots, scanning the keys beats a lookup in a Map. */
const SCANNED_SLOTS = 8
const NO_SLOTS: never[] = []

const float = new Float64Array(1)
const floatWords = new Uint32Array(float.buffer)

const ceilLog2 = (value: number): number => 32 - Math.clz32(value - 1)

function filled<T>(length: number, value: T): T[] {
  const array: T[] = []
  for (let i = 0; i < length; i++) array.push(value)
  return array
}

/** The slot where Lua 5.1 first tries to put a key, among `size` slots. */
function homeSlot(key: LuaValue, size: number): number {
  if (size === 1) return 0
  if (typeof key === 'string') {
    let hash = key.length
    for (let i = key.length - 1; i >= 0; i--) hash ^= (hash << 5) + (hash >>> 2) + key.charCodeAt(i)
    return hash & (size - 1)
  }
  if (typeof key === 'object') return addressOf(key) % (size - 1)
  if (typeof key !== 'number' || key === 0) return Number(key)
  float[0] = key
  return ((floatWords[0] + floatWords[1]) >>> 0) % (size - 1)
}

/**
 * A table laid out as in Lua 5.1: an array part, and a chained scatter table. Scripts can see the
 * layout, in the order of `pairs` and of `cjson.encode`, and in `#` of a table with holes.
 */
export class LuaTable {
  readonly type = 'table'
  metatable: LuaTable | undefined = undefined
  isReadonly = false
  private array: LuaValue[] = NO_SLOTS
  /** A removed key stays in its slot, with a nil value, until the slot is needed. */
  private keys: LuaValue[] = NO_SLOTS
  private values: LuaValue[] = NO_SLOTS
  private links: number[] = NO_SLOTS
  private slotsByKey: Map<LuaValue, number> | undefined = undefined
  /** No slot from here up has been left unused. */
  private freeLimit = 0

  constructor(arraySize = 0, hashSize = 0) {
    if (arraySize > 0) this.array = filled<LuaValue>(arraySize, undefined)
    if (hashSize > 0) this.allocateSlots(hashSize)
  }

  /** The table that appending `items` one by one to an empty table gives. It takes the array over. */
  static of(items: LuaValue[]): LuaTable {
    const table = new LuaTable()
    if (items.length === 0) return table
    for (const size = 2 ** ceilLog2(items.length); items.length < size;) items.push(undefined)
    table.array = items
    return table
  }

  /** The table that setting `fields` one by one on an empty table gives. */
  static from(fields: Record<string, LuaValue>, hashSize = 0): LuaTable {
    const table = new LuaTable(0, hashSize)
    for (const name in fields) table.set(name, fields[name])
    return table
  }

  /** Without metamethods, like all that follows. */
  get(key: LuaValue): LuaValue {
    if (typeof key === 'number' && this.isInArray(key)) return this.array[key - 1]
    const slot = this.slotOf(key)
    return slot < 0 ? undefined : this.values[slot]
  }

  set(key: LuaValue, value: LuaValue): void {
    if (this.isReadonly) throw new RuntimeFault('Attempt to modify a readonly table')
    if (typeof key === 'number' && this.isInArray(key)) {
      this.array[key - 1] = value
      return
    }
    const slot = this.slotOf(key)
    if (slot >= 0) this.values[slot] = value
    else if (key === undefined) throw new RuntimeFault('table index is nil')
    else if (key !== key) throw new RuntimeFault('table index is NaN')
    else this.insert(key, value)
  }

  /** The `#` operator: an index that has a value and is followed by nil. */
  get length(): number {
    let present = 0
    let absent = this.array.length
    if (absent === 0 || this.array[absent - 1] !== undefined) {
      if (this.keys.length === 0) return absent
      for (present = absent++; this.get(absent) !== undefined; absent *= 2) present = absent
    }
    while (absent - present > 1) {
      const middle = Math.floor((present + absent) / 2)
      if (this.get(middle) === undefined) absent = middle
      else present = middle
    }
    return present
  }

  /** The entry after `key`, the first for nil, or undefined at the end. */
  next(key: LuaValue): [key: LuaValue, value: LuaValue] | undefined {
    const { array, keys, values } = this
    let position = 0
    if (typeof key === 'number' && this.isInArray(key)) position = key
    else if (key !== undefined) {
      position = array.length + this.slotOf(key) + 1
      if (position === array.length) throw new RuntimeFault("invalid key to 'next'")
    }
    for (; position < array.length; position++)
      if (array[position] !== undefined) return [position + 1, array[position]]
    for (let slot = position - array.length; slot < keys.length; slot++) {
      if (values[slot] !== undefined) return [keys[slot], values[slot]]
    }
    return undefined
  }

  /** In the order of `pairs`. */
  *entries(): Generator<[key: LuaValue, value: LuaValue]> {
    for (let entry = this.next(undefined); entry; entry = this.next(entry[0])) yield entry
  }

  /** Makes room in the array part for the items of a constructor. */
  reserve(arraySize: number): void {
    if (arraySize > this.array.length) this.resize(arraySize, this.keys.length)
  }

  private isInArray(key: number): boolean {
    return (key | 0) === key && key >= 1 && key <= this.array.length
  }

  private slotOf(key: LuaValue): number {
    if (this.slotsByKey) return this.slotsByKey.get(key) ?? -1
    if (key === undefined) return -1
    const { keys } = this
    for (let slot = 0; slot < keys.length; slot++) if (keys[slot] === key) return slot
    return -1
  }

  /** A key that is not at its home slot gives way to one whose home that is. */
  private insert(key: LuaValue, value: LuaValue): void {
    const { keys, values, links } = this
    let slot = keys.length > 0 ? homeSlot(key, keys.length) : -1
    if (slot < 0 || values[slot] !== undefined) {
      const free = this.takeFreeSlot()
      if (free < 0) {
        this.rehash(key)
        return this.set(key, value)
      }
      let previous = homeSlot(keys[slot], keys.length)
      if (previous === slot) {
        links[free] = links[slot]
        links[slot] = free
        slot = free
      } else {
        while (links[previous] !== slot) previous = links[previous]
        links[previous] = free
        links[free] = links[slot]
        links[slot] = -1
        this.occupy(free, keys[slot], values[slot])
      }
    } else this.slotsByKey?.delete(keys[slot])
    this.occupy(slot, key, value)
  }

  private occupy(slot: number, key: LuaValue, value: LuaValue): void {
    this.keys[slot] = key
    this.values[slot] = value
    this.slotsByKey?.set(key, slot)
  }

  private takeFreeSlot(): number {
    while (this.freeLimit > 0) if (this.keys[--this.freeLimit] === undefined) return this.freeLimit
    return -1
  }

  /** The array part becomes the largest power of two that is more than half used, counting `newKey`. */
  private rehash(newKey: LuaValue): void {
    const indexesByBits: number[] = []
    let total = 0
    const count = (key: LuaValue): void => {
      total++
      if (typeof key !== 'number' || (key | 0) !== key || key < 1) return
      const bits = ceilLog2(key)
      while (indexesByBits.length <= bits) indexesByBits.push(0)
      indexesByBits[bits]++
    }
    const { array, keys, values } = this
    for (let i = 0; i < array.length; i++) if (array[i] !== undefined) count(i + 1)
    for (let slot = 0; slot < keys.length; slot++) if (values[slot] !== undefined) count(keys[slot])
    count(newKey)

    let arraySize = 0
    let inArray = 0
    for (let bits = 0, indexes = 0; bits < indexesByBits.length; bits++) {
      indexes += indexesByBits[bits]
      if (indexes <= 2 ** bits / 2) continue
      arraySize = 2 ** bits
      inArray = indexes
    }
    this.resize(arraySize, total - inArray)
  }

  private resize(arraySize: number, hashSize: number): void {
    if (Math.max(arraySize, 2 * hashSize) > 2 ** MAX_SIZE_BITS) throw new RuntimeFault('table overflow')
    const { array, keys, values } = this
    if (arraySize !== array.length) {
      this.array = array.slice(0, arraySize)
      while (this.array.length < arraySize) this.array.push(undefined)
    }
    this.allocateSlots(hashSize)
    for (let i = arraySize; i < array.length; i++) if (array[i] !== undefined) this.set(i + 1, array[i])
    for (let slot = keys.length - 1; slot >= 0; slot--)
      if (values[slot] !== undefined) this.set(keys[slot], values[slot])
  }

  private allocateSlots(count: number): void {
    const size = count === 0 ? 0 : 1 << ceilLog2(count)
    this.keys = filled<LuaValue>(size, undefined)
    this.values = filled<LuaValue>(size, undefined)
    this.links = filled(size, -1)
    this.slotsByKey = size > SCANNED_SLOTS ? new Map() : undefined
    this.freeLimit = size
  }
}
