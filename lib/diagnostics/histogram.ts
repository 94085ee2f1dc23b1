/** Each power of two is split in 2^STEP_BITS buckets, so a duration is known to about 3%. */
const STEP_BITS = 5
const MAX_NANOSECONDS = 1e9

function bucketOf(nanoseconds: number): number {
  const shift = Math.max(31 - Math.clz32(nanoseconds) - STEP_BITS, 0)
  return (shift << STEP_BITS) + (nanoseconds >> shift)
}

/** The longest duration in a bucket, in nanoseconds. */
function upperBound(bucket: number): number {
  const shift = Math.max((bucket >> STEP_BITS) - 1, 0)
  return (bucket - (shift << STEP_BITS) + 1) * 2 ** shift - 1
}

/** The spread of one command's durations. Like Redis's, it counts anything over a second as a second. */
export class Histogram {
  total = 0
  private readonly counts: number[] = []

  add(microseconds: number): void {
    const bucket = bucketOf(Math.min(microseconds * 1000, MAX_NANOSECONDS) | 0)
    while (this.counts.length <= bucket) this.counts.push(0)
    this.counts[bucket]++
    this.total++
  }

  /** In microseconds. */
  percentile(percent: number): number {
    let remaining = Math.max(Math.round((percent / 100) * this.total), 1)
    return upperBound(this.counts.findIndex((count) => (remaining -= count) <= 0)) / 1000
  }

  /** The number of calls up to 1, 2, 4... microseconds, with only the steps at which it grows. */
  cumulative(): [microseconds: number, calls: number][] {
    const steps = new Map<number, number>()
    let calls = 0
    this.counts.forEach((count, bucket) => {
      const limit = 2 ** Math.max(32 - Math.clz32(upperBound(bucket)), 10)
      if (count > 0) steps.set(Math.floor(limit / 1000), (calls += count))
    })
    return [...steps]
  }
}
