import type { ByteBuffer } from './byte-buffer'

/** The name that TYPE gives. Features add to these five. */
export type ValueType = (typeof BASIC_TYPES)[number] | (string & {})

export const BASIC_TYPES = ['string', 'list', 'set', 'zset', 'hash'] as const

/** Turns bytes into what a test sees. */
export interface Decoder {
  value(bytes: string): string | Buffer
  /** An object, from names in bytes. */
  object<T>(entries: Iterable<[string, T]>): Record<string, T>
  /** A copy, in the test's realm. */
  array<T>(items: Iterable<T>): T[]
}

/** The settings at which Redis leaves a compact encoding. They decide OBJECT ENCODING and the order of iteration. */
export interface EncodingLimits {
  readonly 'hash-max-listpack-entries': number
  readonly 'hash-max-listpack-value': number
  readonly 'list-max-listpack-size': number
  readonly 'set-max-intset-entries': number
  readonly 'set-max-listpack-entries': number
  readonly 'set-max-listpack-value': number
  readonly 'zset-max-listpack-entries': number
  readonly 'zset-max-listpack-value': number
}

/** What the keyspace needs of every value that is not a string. Each property is O(1). */
export interface Collection {
  readonly type: ValueType
  readonly size: number
  /** The name that OBJECT ENCODING gives. */
  readonly encoding: string
  /** The bytes that Redis would allocate for it, beyond the header that every value has. */
  readonly footprint: number
  /** What Redis's MEMORY USAGE counts on top of that, though it is never allocated. */
  readonly overstatedBytes?: number
  /** A copy that shares nothing mutable with this one. */
  clone(limits: EncodingLimits): Collection
  /** COPY refuses it, as Redis does for a module's type that has no way to be copied. */
  readonly refusesCopy?: boolean
  /** Its key stays when its last element goes. */
  readonly outlivesElements?: boolean
  /** For a type that a feature adds: its contents as rows of bytes, which are equal for equal values. */
  rows?(): Iterable<readonly string[]>
  /** For such a type: the shape that `server.dump()` gives it. */
  toData?(decoder: Decoder): unknown
  /** For a value that is tied to other keys: a copy without those ties, as COPY and DUMP give it. */
  withoutTies?(): Collection
  /** For such a value: its key has been renamed. `edit` gives the value of another key, to be changed. */
  renameTies?(from: string, to: string, edit: (key: string) => Value | undefined): void
  /** Whether it may hold dates of its own, such as the expiries of fields. */
  readonly holdsDates?: boolean
  /** Moves each of those dates. */
  shiftDates?(milliseconds: number): void
}

export interface CollectionClass<T extends Collection> {
  new (limits: EncodingLimits): T
}

export type StringValue = string | ByteBuffer
export type Value = StringValue | Collection

export function typeOf(value: Value): ValueType {
  return typeof value === 'string' ? 'string' : value.type
}

export function isStringValue(value: Value): value is StringValue {
  return typeof value === 'string' || value.type === 'string'
}

export function cloneValue(value: Value, limits: EncodingLimits): Value {
  return typeof value === 'string' ? value : value.clone(limits)
}

/** The value as it leaves its key by COPY or DUMP, if it has to be another than the one that stays. */
export function untied(value: Value): Value | undefined {
  return isStringValue(value) ? undefined : value.withoutTies?.()
}

/** Redis removes a key with its last element. */
export function isSpent(value: Value): boolean {
  return !isStringValue(value) && value.size === 0 && !value.outlivesElements
}
