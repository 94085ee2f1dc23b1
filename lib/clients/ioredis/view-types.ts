import type { Data } from '../../controls/data'
import type { Scalar } from '../../controls/text'

/** Synchronous access to the keys of a client's database, under its `keyPrefix`. */
export interface KeysView {
  /**
   * A copy of the value: a string or Buffer, an array for a list, a Set, an object for a hash, a Map of
   * `{ score, value }` for a sorted set, or an array of `[id, fields]` for a stream. Undefined for no key.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the key decides the type, and tests use it uncast
  get(key: Scalar): any
  /** Whether the key exists. */
  has(key: Scalar): boolean
  /** Replaces the value, and keeps the key's expiry unless the value gives one. */
  set(key: Scalar, value: Data[string]): void
  /** Removes the key. */
  delete(key: Scalar): void
  /** The keys that start with the prefix, which they include. */
  keys(): string[]
  /** Empties the database, whatever the prefix. */
  clear(): void
}

/** Synchronous access to when those keys expire, in milliseconds since the epoch. */
export interface ExpiresView {
  /** When the key expires, or undefined if it never does. */
  get(key: Scalar): number | undefined
  /** Whether the key has a TTL. */
  has(key: Scalar): boolean
  /** As PEXPIREAT: it does nothing to a missing key, and a time in the past deletes the key. */
  set(key: Scalar, timestamp: number | string | Date): void
  /** True from when a key falls due until the server removes it. */
  isExpired(key: Scalar): boolean
  /** Makes the key persistent. */
  delete(key: Scalar): void
  /** Makes every key of the database persistent, whatever the prefix. */
  clear(): void
}
