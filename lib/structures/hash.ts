import { Dict, type ScanPage } from './dict'
import { FieldExpiries } from './field-expiries'
import { allocated, stringBytes } from './footprint/allocation'
import { EMPTY_LISTPACK_BYTES, packedIntegerBytes, packedStringBytes } from './footprint/listpack'
import { bucketsFor, tableBytes } from './footprint/table'
import type { Collection, EncodingLimits } from './value'

/** The latest time, in milliseconds since the epoch, at which a command can have a field expire. */
export const MAX_FIELD_EXPIRY = 2 ** 46 - 1

/** What a listpack with TTLs has around it, and what a field of a table gains with a TTL. */
const EXPIRING_LISTPACK_BYTES = 32
const FIELD_EXPIRY_BYTES = 18

/**
 * A hash that iterates as Redis's listpacks do: the fields with a TTL by their time, then the others
 * by insertion. A field without a TTL expires at Infinity. One past its TTL stays until it is removed.
 */
export class HashValue implements Collection {
  readonly type = 'hash'
  private isListpack = true
  /** What the fields and values take in the present encoding. A listpack's TTLs are not in it. */
  private entryBytes = 0
  private buckets = 0
  private readonly dict = new Dict<string>()
  private expiries: FieldExpiries | undefined = undefined

  constructor(private readonly limits: EncodingLimits) {}

  get size(): number {
    return this.dict.size
  }

  get encoding(): 'listpack' | 'listpackex' | 'hashtable' {
    if (!this.isCompact) return 'hashtable'
    return this.expiries ? 'listpackex' : 'listpack'
  }

  /** Whether Redis would hold this as a listpack. */
  get isCompact(): boolean {
    return this.isListpack
  }

  set isCompact(isCompact: boolean) {
    if (isCompact === this.isListpack) return
    this.isListpack = isCompact
    this.measureAnew()
  }

  get footprint(): number {
    const { size, entryBytes, expiries } = this
    if (!this.isCompact) return tableBytes(size, this.buckets) + entryBytes
    if (!expiries) return allocated(EMPTY_LISTPACK_BYTES + entryBytes)
    const timeBytes =
      expiries.size * packedIntegerBytes(MAX_FIELD_EXPIRY) + (size - expiries.size) * packedIntegerBytes(0)
    return EXPIRING_LISTPACK_BYTES + allocated(EMPTY_LISTPACK_BYTES + entryBytes + timeBytes)
  }

  get nextExpiryAt(): number {
    return this.expiries?.nextDueAt ?? Infinity
  }

  get holdsDates(): boolean {
    return this.expiries !== undefined
  }

  shiftDates(milliseconds: number): void {
    this.expiries?.shift(milliseconds)
  }

  get(field: string): string | undefined {
    return this.dict.get(field)
  }

  has(field: string): boolean {
    return this.dict.has(field)
  }

  fields(): IterableIterator<string> {
    if (!this.isCompact || this.nextExpiryAt === Infinity) return this.dict.keys()
    const lasting = [...this.dict.keys()].filter((field) => this.expiresAt(field) === Infinity)
    return this.expiries!.inOrder().concat(lasting).values()
  }

  /** The fields that are not past their TTL. */
  liveFields(now: number): Iterable<string> {
    return this.nextExpiryAt > now ? this.fields() : [...this.fields()].filter((field) => this.expiresAt(field) > now)
  }

  *values(): IterableIterator<string> {
    for (const field of this.fields()) yield this.dict.get(field)!
  }

  *entries(): IterableIterator<[string, string]> {
    for (const field of this.fields()) yield [field, this.dict.get(field)!]
  }

  /** The field at a position in [0, size). Positions are in no useful order: they serve random choices. */
  fieldAt(position: number): string {
    return this.dict.keyAt(position)
  }

  /** A listpack comes whole, whatever the cursor and count. */
  scan(cursor: number, count: number): ScanPage {
    return this.isCompact ? { cursor: 0, keys: [...this.fields()] } : this.dict.scan(cursor, count)
  }

  /** Chooses the encoding ahead of setting `count` fields, which need not be new or different. */
  prepareFor(count: number): void {
    if (count > this.limits['hash-max-listpack-entries']) this.isCompact = false
  }

  /** Makes room for TTLs. That shows in the encoding for good, even if no field gets one. */
  prepareForExpiry(): FieldExpiries {
    return (this.expiries ??= new FieldExpiries())
  }

  expiresAt(field: string): number {
    return this.expiries?.get(field) ?? Infinity
  }

  /** The field must exist. */
  expire(field: string, at: number): void {
    const expiries = this.prepareForExpiry()
    this.entryBytes -= this.fieldBytes(field)
    expiries.set(field, at)
    this.entryBytes += this.fieldBytes(field)
  }

  /** Returns whether the field had a TTL. If so, it becomes the last field. */
  persist(field: string): boolean {
    if (!this.expiries?.delete(field)) return false
    if (this.isCompact) {
      const value = this.dict.get(field)!
      this.dict.delete(field)
      this.dict.set(field, value)
    } else this.expiries.persisted.add(field)
    return true
  }

  /** Removes and returns the fields that are due: all of them, earliest first, or those among `candidates`. */
  removeExpired(now: number, candidates?: readonly string[]): string[] {
    if (candidates) return candidates.filter((field) => this.expiresAt(field) <= now && this.delete(field))
    const expired: string[] = []
    while (this.nextExpiryAt <= now) {
      const field = this.expiries!.first!
      this.delete(field)
      expired.push(field)
    }
    return expired
  }

  /** Discards the field's TTL. Returns whether the field is new. */
  set(field: string, value: string): boolean {
    this.persist(field)
    return this.setKeepingExpiry(field, value)
  }

  /** Returns whether the field is new. */
  setKeepingExpiry(field: string, value: string): boolean {
    const previous = this.dict.get(field)
    this.dict.set(field, value)
    this.entryBytes +=
      this.valueBytes(value) + (previous === undefined ? this.fieldBytes(field) : -this.valueBytes(previous))
    this.buckets = bucketsFor(this.size, this.buckets)
    const isLong = Math.max(field.length, value.length) > this.limits['hash-max-listpack-value']
    if (isLong || this.size > this.limits['hash-max-listpack-entries']) this.isCompact = false
    return previous === undefined
  }

  delete(field: string): boolean {
    const value = this.dict.get(field)
    if (value === undefined) return false
    this.entryBytes -= this.fieldBytes(field) + this.valueBytes(value)
    this.buckets = bucketsFor(this.size - 1, this.buckets)
    this.expiries?.delete(field)
    this.expiries?.persisted.delete(field)
    return this.dict.delete(field)
  }

  clone(limits: EncodingLimits): HashValue {
    const copy = new HashValue(limits)
    for (const [field, value] of this.dict.entries()) copy.dict.set(field, value)
    copy.isListpack = this.isListpack
    copy.expiries = this.expiries?.clone()
    copy.measureAnew()
    return copy
  }

  private measureAnew(): void {
    this.entryBytes = 0
    this.buckets = bucketsFor(this.size)
    for (const [field, value] of this.dict.entries()) this.entryBytes += this.fieldBytes(field) + this.valueBytes(value)
  }

  private fieldBytes(field: string): number {
    if (this.isCompact) return packedStringBytes(field)
    const hasRoomForExpiry = this.expiresAt(field) !== Infinity || this.expiries?.persisted.has(field)
    return stringBytes(field.length, hasRoomForExpiry ? FIELD_EXPIRY_BYTES : 0)
  }

  private valueBytes(value: string): number {
    return this.isCompact ? packedStringBytes(value) : stringBytes(value.length)
  }
}
