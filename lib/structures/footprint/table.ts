import { POINTER_BYTES } from './allocation'

// Redis's hash table, once it has finished moving its entries to a resized array of buckets.

export const TABLE_ENTRY_BYTES = 24
const TABLE_HEADER_BYTES = 56
const FEWEST_BUCKETS = 4

/** The buckets after a change of size. A table doubles when it overflows, and shrinks to fit at an eighth full. */
export function bucketsFor(size: number, buckets = 0): number {
  if (size <= buckets && size * 8 > buckets) return buckets
  return size <= FEWEST_BUCKETS ? FEWEST_BUCKETS : 2 ** (32 - Math.clz32(size - 1))
}

/** Without what the entries point to. */
export function tableBytes(size: number, buckets: number): number {
  return TABLE_HEADER_BYTES + buckets * POINTER_BYTES + size * TABLE_ENTRY_BYTES
}
