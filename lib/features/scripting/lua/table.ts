import { reserve } from '../../../engine/heap'
import { capacityFor, homeSlot, isIndexUpTo, sizesFor } from './table-layout'
import { type LuaValue, RuntimeFault } from './values'

const MAX_ARRAY_SIZE = 2 ** 24
const MAX_SLOTS = 2 ** 23
/** Up to this many slots, scanning the keys beats a lookup in a Map. */
const SCANNED_SLOTS = 8
/** A table with more fields than this is laid out at once, so that doing it later never takes much. */
const MAX_UNPLACED_FIELDS = 64
const NO_SLOTS: never[] = []

// About what each takes in the heap. A slot includes its share of the Map.
const TABLE_BYTES = 128
const ITEM_BYTES = 8
const SLOT_BYTES = 64

/** `size` values: those of `start` that fit, then nils. */
function padded(start: readonly LuaValue[], size: number): LuaValue[] {
  if (size === 0) return NO_SLOTS
  const array = new Array<LuaValue>(size)
  const kept = Math.min(start.length, size)
  for (let i = 0; i < kept; i++) array[i] = start[i]
  for (let i = kept; i < size; i++) array[i] = undefined
  return array
}

/** A table laid out by the rules in table-layout.ts. They decide only its order: a key is found by a scan or a Map. */
export class LuaTable {
  readonly type = 'table'
  metatable: LuaTable | undefined = undefined
  isReadonly = false
  private array: LuaValue[] = NO_SLOTS
  /** A removed key stays in its slot, with a nil value, until the slot is needed. */
  private keys: LuaValue[] = NO_SLOTS
  private values: LuaValue[] = NO_SLOTS
  private slotsByKey: Map<LuaValue, number> | undefined = undefined
  /** The highest slot that has never had a key, or -1. */
  private spare = -1
  /** False while `keys` and `values` are lists in the order of arrival: see `unplaced`. */
  private isLaidOut = true
  /** Builds the contents of a deferred table that nothing has read yet. */
  private build: (() => LuaTable) | undefined = undefined

  constructor(arraySize = 0, hashSize = 0) {
    reserve(TABLE_BYTES + arraySize * ITEM_BYTES + hashSize * SLOT_BYTES)
    if (arraySize > 0) this.array = padded(NO_SLOTS, arraySize)
    if (hashSize > 0) this.emptySlots(capacityFor(hashSize))
  }

  /** The table that appending `items` one by one to an empty table gives. */
  static of(items: LuaValue[]): LuaTable {
    const table = new LuaTable()
    if (items.length === 0) return table
    const size = capacityFor(items.length)
    reserve(size * ITEM_BYTES)
    table.array = padded(items, size)
    return table
  }

  /**
   * An empty table for fields that are likely only to be looked up. It just lists them, and works out their slots
   * when its order matters or it gets anything but a string key with a value. No script can tell.
   */
  static unplaced(): LuaTable {
    const table = new LuaTable()
    table.isLaidOut = false
    table.keys = []
    table.values = []
    return table
  }

  /** The table that setting `fields` one by one on an empty table gives. */
  static from(fields: Record<string, LuaValue>, hashSize = 0): LuaTable {
    const table = hashSize === 0 ? LuaTable.unplaced() : new LuaTable(0, hashSize)
    for (const name in fields) table.set(name, fields[name])
    return table
  }

  /** A read-only table that takes over the contents of `build()` when it is first read. They must hold no table. */
  static deferred(build: () => LuaTable): LuaTable {
    const table = new LuaTable()
    table.isReadonly = true
    table.isLaidOut = false
    table.build = build
    return table
  }

  /** Without metamethods, like all that follows. */
  get(key: LuaValue): LuaValue {
    if (typeof key === 'number' && isIndexUpTo(key, this.array.length)) return this.array[key - 1]
    const slot = this.slotOf(key)
    if (slot >= 0) return this.values[slot]
    if (!this.build) return undefined
    this.settle()
    return this.get(key)
  }

  set(key: LuaValue, value: LuaValue): void {
    if (this.isReadonly) throw new RuntimeFault('Attempt to modify a readonly table')
    if (!this.isLaidOut) {
      if (typeof key === 'string' && value !== undefined && !this.build && this.keys.length < MAX_UNPLACED_FIELDS) {
        return this.list(key, value)
      }
      this.settle()
    }
    if (typeof key === 'number' && isIndexUpTo(key, this.array.length)) {
      this.array[key - 1] = value
      return
    }
    const slot = this.slotOf(key)
    if (slot >= 0) this.values[slot] = value
    else if (key === undefined) throw new RuntimeFault('table index is nil')
    else if (key !== key) throw new RuntimeFault('table index is NaN')
    else if (!this.place(key, value)) this.growFor(key, value)
  }

  /** False only if it has no key beyond its array part. */
  get mayHaveFields(): boolean {
    return this.keys.length > 0 || this.build !== undefined
  }

  /** The `#` operator: an index that has a value and is followed by nil. */
  get length(): number {
    if (this.build) this.settle()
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
    if (!this.isLaidOut) this.settle()
    const { array, keys, values } = this
    let position = 0
    if (isIndexUpTo(key, this.array.length)) position = key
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

  /** The keys that have values, in the order of `pairs`. */
  keyList(): LuaValue[] {
    if (!this.isLaidOut) this.settle()
    const { array, keys, values } = this
    reserve(2 * ITEM_BYTES * (array.length + keys.length))
    const list: LuaValue[] = []
    for (let i = 0; i < array.length; i++) if (array[i] !== undefined) list.push(i + 1)
    for (let slot = 0; slot < keys.length; slot++) if (values[slot] !== undefined) list.push(keys[slot])
    return list
  }

  /** The tables among its values, in no particular order. */
  innerTables(): LuaTable[] {
    return this.array.concat(this.values).filter((value) => value instanceof LuaTable)
  }

  /** Makes room in the array part for the items of a constructor. */
  reserve(arraySize: number): void {
    if (arraySize > this.array.length) this.layOut(arraySize, this.keys.length)
  }

  private list(key: string, value: LuaValue): void {
    const slot = this.slotOf(key)
    if (slot >= 0) {
      this.values[slot] = value
      return
    }
    reserve(SLOT_BYTES)
    const { keys } = this
    if (keys.length === SCANNED_SLOTS) {
      this.slotsByKey = new Map()
      for (let i = 0; i < keys.length; i++) this.slotsByKey.set(keys[i], i)
    }
    this.occupy(keys.length, key, value)
  }

  /** Does what `deferred` or `unplaced` put off. If the heap is too full for that, nothing changes. */
  private settle(): void {
    const contents = this.build ? this.build() : new LuaTable()
    for (let i = 0; i < this.keys.length; i++) {
      if (contents.place(this.keys[i], this.values[i])) continue
      // Rule 4, where no key is an index and none has been removed.
      contents.layOut(0, capacityFor(i + 1))
      contents.place(this.keys[i], this.values[i])
    }
    if (!contents.isLaidOut) contents.settle()
    this.array = contents.array
    this.keys = contents.keys
    this.values = contents.values
    this.slotsByKey = contents.slotsByKey
    this.spare = contents.spare
    this.build = undefined
    this.isLaidOut = true
  }

  private slotOf(key: LuaValue): number {
    if (this.slotsByKey) return this.slotsByKey.get(key) ?? -1
    if (key === undefined) return -1
    const { keys } = this
    for (let slot = 0; slot < keys.length; slot++) if (keys[slot] === key) return slot
    return -1
  }

  /** Gives a new key a slot, by rules 2 and 3. Returns false, with nothing changed, if there is none. */
  private place(key: LuaValue, value: LuaValue): boolean {
    const { keys, values, spare } = this
    if (keys.length === 0) return false
    const home = homeSlot(key, keys.length)
    const resident = keys[home]
    if (values[home] === undefined) {
      if (resident !== undefined) this.slotsByKey?.delete(resident)
      this.occupy(home, key, value)
    } else if (spare < 0) return false
    else if (homeSlot(resident, keys.length) === home) this.occupy(spare, key, value)
    else {
      this.occupy(spare, resident, values[home])
      this.occupy(home, key, value)
    }
    while (this.spare >= 0 && keys[this.spare] !== undefined) this.spare--
    return true
  }

  private occupy(slot: number, key: LuaValue, value: LuaValue): void {
    this.keys[slot] = key
    this.values[slot] = value
    this.slotsByKey?.set(key, slot)
  }

  /** Rule 4. */
  private growFor(key: LuaValue, value: LuaValue): void {
    const { keys, values } = this
    reserve(2 * ITEM_BYTES * keys.length)
    const otherKeys = [key]
    for (let slot = 0; slot < keys.length; slot++) if (values[slot] !== undefined) otherKeys.push(keys[slot])
    const { arraySize, slotCount } = sizesFor(this.array, otherKeys)
    this.layOut(arraySize, slotCount)
    this.admit(key, value)
  }

  /** Rule 5. */
  private layOut(arraySize: number, slotCount: number): void {
    if (arraySize > MAX_ARRAY_SIZE || slotCount > MAX_SLOTS) throw new RuntimeFault('table overflow')
    const { array, keys, values } = this
    const keepsArray = arraySize === array.length
    reserve((keepsArray ? 0 : arraySize * ITEM_BYTES) + slotCount * SLOT_BYTES)
    if (!keepsArray) this.array = padded(array, arraySize)
    this.emptySlots(slotCount)
    for (let i = arraySize; i < array.length; i++) if (array[i] !== undefined) this.admit(i + 1, array[i])
    for (let slot = keys.length - 1; slot >= 0; slot--) {
      if (values[slot] !== undefined) this.admit(keys[slot], values[slot])
    }
  }

  /** Adds a key for which room has been made. */
  private admit(key: LuaValue, value: LuaValue): void {
    if (isIndexUpTo(key, this.array.length)) this.array[key - 1] = value
    else this.place(key, value)
  }

  private emptySlots(count: number): void {
    this.keys = padded(NO_SLOTS, count)
    this.values = padded(NO_SLOTS, count)
    this.slotsByKey = count > SCANNED_SLOTS ? new Map() : undefined
    this.spare = count - 1
  }
}
