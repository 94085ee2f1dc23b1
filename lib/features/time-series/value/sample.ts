/** A timestamp is any 63-bit number: series in nanoseconds go beyond what a double holds exactly. */
export interface Sample {
  readonly time: bigint
  readonly value: number
}

export const later = (a: bigint, b: bigint): bigint => (a > b ? a : b)
export const earlier = (a: bigint, b: bigint): bigint => (a < b ? a : b)
export const compareTimes = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0)

/** The number of leading items that pass `test`, where none passes after one has failed. */
export function countLeading<T>(items: readonly T[], test: (item: T) => boolean): number {
  let low = 0
  let high = items.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (test(items[middle])) low = middle + 1
    else high = middle
  }
  return low
}
