/** The positions from `start` up to, but not including, `end`. It is empty when the two are equal. */
export interface IndexRange {
  readonly start: number
  readonly end: number
}

/** Fits an inclusive `start` and `stop`, negative ones counting from the end, to `size` elements. Empty is [0, 0). */
export function toIndexRange(start: number, stop: number, size: number): IndexRange {
  const first = start < 0 ? Math.max(start + size, 0) : start
  const end = Math.min((stop < 0 ? stop + size : stop) + 1, size)
  return first < end ? { start: first, end } : { start: 0, end: 0 }
}
