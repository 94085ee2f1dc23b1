// JSON values. All are immutable: a change makes a new root that shares every part it did not touch.
import { NameIndex } from './name-index'
import { Float, type JsonNumber } from './numbers'
import { itemAt, itemsOf, replaced, type Sequence, sequenceOf, spliced } from './sequence'

/** Strings and names are UTF-8 bytes. */
export type Json = null | boolean | string | JsonNumber | JsonArray | JsonObject

/** A member's name, or an index. */
export type Step = string | number

export const POINTER_BYTES = 8
const HEADER_BYTES = 16
const MEMBER_BYTES = 24
/** An object with more members than this has an index. */
const LONGEST_SEARCHED = 32

/** A container has room for 4, 8, 16... */
const tableBytes = (size: number, bytesEach: number): number =>
  size === 0 ? 0 : HEADER_BYTES + bytesEach * Math.max(4, 2 ** (32 - Math.clz32(size - 1)))

/** What Redis allocates for a value, beyond the pointer to it. O(1). */
export function bytesOf(value: Json): number {
  if (value === null || typeof value === 'boolean') return 0
  if (typeof value === 'string') return value.length
  if (typeof value === 'number' && value >= -128 && value < 384) return 0
  if (typeof value === 'number' && value >= -(2 ** 23) && value < 2 ** 23) return 4
  return isContainer(value) ? value.bytes : HEADER_BYTES
}

const bytesOfAll = (values: readonly Json[]): number => values.reduce<number>((sum, each) => sum + bytesOf(each), 0)

export class JsonArray {
  private constructor(
    private readonly items: Sequence<Json>,
    private readonly contentBytes: number,
  ) {}

  static of(values: readonly Json[]): JsonArray {
    return new JsonArray(sequenceOf(values), bytesOfAll(values))
  }

  get size(): number {
    return this.items.length
  }

  get bytes(): number {
    return tableBytes(this.size, POINTER_BYTES) + this.contentBytes
  }

  values(): readonly Json[] {
    return itemsOf(this.items)
  }

  get(index: number): Json | undefined {
    return index >= 0 && index < this.size ? itemAt(this.items, index) : undefined
  }

  with(index: number, value: Json): JsonArray {
    const growth = bytesOf(value) - bytesOf(itemAt(this.items, index))
    return new JsonArray(replaced(this.items, index, value), this.contentBytes + growth)
  }

  inserting(index: number, values: readonly Json[]): JsonArray {
    return new JsonArray(spliced(this.items, index, 0, values), this.contentBytes + bytesOfAll(values))
  }

  without(index: number): JsonArray {
    return new JsonArray(spliced(this.items, index, 1, []), this.contentBytes - bytesOf(itemAt(this.items, index)))
  }

  /** It costs what it keeps or what it drops, whichever is less. */
  slice(start: number, end: number): JsonArray {
    const kept = end - start
    if (kept < this.size - kept) return JsonArray.of(Array.from({ length: kept }, (_, i) => this.get(start + i)!))
    let rest = new JsonArray(this.items, this.contentBytes)
    while (rest.size > end) rest = rest.without(rest.size - 1)
    while (rest.size > kept) rest = rest.without(0)
    return rest
  }
}

export class JsonObject {
  private constructor(
    private readonly nameList: Sequence<string>,
    private readonly valueList: Sequence<Json>,
    private readonly index: NameIndex | undefined,
    private readonly contentBytes: number,
  ) {}

  static of(members: ReadonlyMap<string, Json>): JsonObject {
    const names = [...members.keys()]
    const values = [...members.values()]
    const index = names.length > LONGEST_SEARCHED ? NameIndex.of(names) : undefined
    return new JsonObject(sequenceOf(names), sequenceOf(values), index, bytesOfAll(names) + bytesOfAll(values))
  }

  get size(): number {
    return this.nameList.length
  }

  get bytes(): number {
    return tableBytes(this.size, MEMBER_BYTES) + this.contentBytes
  }

  names(): readonly string[] {
    return itemsOf(this.nameList)
  }

  values(): readonly Json[] {
    return itemsOf(this.valueList)
  }

  map<T>(convert: (name: string, value: Json) => T): T[] {
    const values = this.values()
    return this.names().map((name, i) => convert(name, values[i]))
  }

  get(name: string): Json | undefined {
    const position = this.positionOf(name)
    return position < 0 ? undefined : itemAt(this.valueList, position)
  }

  /** A new member goes last. */
  with(name: string, value: Json): JsonObject {
    const position = this.positionOf(name)
    if (position >= 0) {
      const bytes = this.contentBytes + bytesOf(value) - bytesOf(itemAt(this.valueList, position))
      return new JsonObject(this.nameList, replaced(this.valueList, position, value), this.index, bytes)
    }
    const names = spliced(this.nameList, this.size, 0, [name])
    const values = spliced(this.valueList, this.size, 0, [value])
    let index = this.index?.with(name, this.size)
    if (names.length > LONGEST_SEARCHED) index ??= NameIndex.of(itemsOf(names))
    return new JsonObject(names, values, index, this.contentBytes + name.length + bytesOf(value))
  }

  /** As in Redis, the last member takes the place of the removed one. */
  without(name: string): JsonObject {
    const position = this.positionOf(name)
    if (position < 0) return this
    const last = this.size - 1
    const fillGap = <T>(list: Sequence<T>): Sequence<T> =>
      spliced(replaced(list, position, itemAt(list, last)), last, 1, [])
    const index = this.index?.with(itemAt(this.nameList, last), position).without(name)
    const bytes = this.contentBytes - name.length - bytesOf(itemAt(this.valueList, position))
    return new JsonObject(fillGap(this.nameList), fillGap(this.valueList), index, bytes)
  }

  private positionOf(name: string): number {
    return this.index ? this.index.positionOf(name) : this.names().indexOf(name)
  }
}

export const EMPTY_ARRAY = JsonArray.of([])
export const EMPTY_OBJECT = JsonObject.of(new Map())

export function isContainer(value: Json | undefined): value is JsonArray | JsonObject {
  return value instanceof JsonArray || value instanceof JsonObject
}

/** As JSON.TYPE gives it. */
export function typeName(value: Json): string {
  if (value === null) return 'null'
  if (value instanceof JsonArray) return 'array'
  if (value instanceof JsonObject) return 'object'
  if (value instanceof Float) return 'number'
  return typeof value === 'number' || typeof value === 'bigint' ? 'integer' : typeof value
}

export function childOf(value: Json | undefined, step: Step): Json | undefined {
  if (typeof step === 'string') return value instanceof JsonObject ? value.get(step) : undefined
  return value instanceof JsonArray ? value.get(step) : undefined
}

/** The levels of containers in a value. */
export function depthOf(value: Json): number {
  return isContainer(value) ? 1 + value.values().reduce<number>((most, each) => Math.max(most, depthOf(each)), 0) : 0
}
