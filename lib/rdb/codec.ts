import type { EncodingLimits, Value } from '../structures/value'
import { CorruptData, type RdbFormat } from './format'
import type { RdbReader } from './reader'
import type { RdbWriter } from './writer'

export type ValueReader = (reader: RdbReader, limits: EncodingLimits) => Value

/** The RDB forms of one type of value. */
export interface Codec<T extends Value> {
  /** By type byte. Each throws CorruptData on inconsistent data. */
  readonly readers: Readonly<Record<number, ValueReader>>
  /** The type byte of what `write` writes. */
  typeOf(value: T, format: RdbFormat): number
  write(writer: RdbWriter, value: T): void
}

/** Reads a count and that many items. Each item takes input, so a false count runs into the end of the data. */
export function readCounted<T>(reader: RdbReader, readItem: () => T): T[] {
  const items: T[] = []
  for (let count = reader.length(); count > 0; count--) items.push(readItem())
  return items
}

/** Splits the items of a packed value into records of `width`. */
export function inRecords(items: readonly string[], width: number): string[][] {
  if (items.length % width !== 0) throw new CorruptData(`${items.length} packed items do not make records of ${width}`)
  return Array.from({ length: items.length / width }, (_, index) => items.slice(index * width, (index + 1) * width))
}
