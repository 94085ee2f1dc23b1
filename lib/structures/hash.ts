import { Dict, type ScanPage } from './dict'
import type { Collection, EncodingLimits } from './value'

/** A hash that iterates in insertion order, as Redis's listpack does. */
export class HashValue implements Collection {
  readonly type = 'hash'
  encoding: 'listpack' | 'hashtable' = 'listpack'
  payloadBytes = 0
  private readonly dict = new Dict<string>()

  constructor(private readonly limits: EncodingLimits) {}

  get size(): number {
    return this.dict.size
  }

  get(field: string): string | undefined {
    return this.dict.get(field)
  }

  has(field: string): boolean {
    return this.dict.has(field)
  }

  fields(): IterableIterator<string> {
    return this.dict.keys()
  }

  values(): IterableIterator<string> {
    return this.dict.values()
  }

  entries(): IterableIterator<[string, string]> {
    return this.dict.entries()
  }

  /** The field at a position in [0, size). Positions are in no useful order: they serve random choices. */
  fieldAt(position: number): string {
    return this.dict.keyAt(position)
  }

  /** A listpack comes whole, whatever the cursor and count. */
  scan(cursor: number, count: number): ScanPage {
    return this.encoding === 'hashtable' ? this.dict.scan(cursor, count) : this.dict.scan(0, Infinity)
  }

  /** Chooses the encoding ahead of setting `count` fields, which need not be new or different. */
  prepareFor(count: number): void {
    if (count > this.limits['hash-max-listpack-entries']) this.encoding = 'hashtable'
  }

  /** Returns whether the field is new. */
  set(field: string, value: string): boolean {
    const previous = this.dict.get(field)
    this.dict.set(field, value)
    this.payloadBytes += value.length + (previous === undefined ? field.length : -previous.length)
    const isLong = Math.max(field.length, value.length) > this.limits['hash-max-listpack-value']
    if (isLong || this.size > this.limits['hash-max-listpack-entries']) this.encoding = 'hashtable'
    return previous === undefined
  }

  delete(field: string): boolean {
    const value = this.dict.get(field)
    if (value === undefined) return false
    this.payloadBytes -= field.length + value.length
    return this.dict.delete(field)
  }

  clone(limits: EncodingLimits): HashValue {
    const copy = new HashValue(limits)
    for (const [field, value] of this.entries()) copy.dict.set(field, value)
    copy.encoding = this.encoding
    copy.payloadBytes = this.payloadBytes
    return copy
  }
}
