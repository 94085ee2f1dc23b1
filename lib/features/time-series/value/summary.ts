import type { Aggregator } from './aggregation'
import type { Sample } from './sample'

const distance = (a: bigint, b: bigint): number => Math.abs(Number(a) - Number(b))

/** The point at `time` on the line through two samples. */
export function interpolate(a: Sample, b: Sample, time: bigint): Sample {
  const [early, late] = a.time < b.time ? [a, b] : [b, a]
  const rise = (Number(time) - Number(early.time)) * (late.value - early.value)
  return { time, value: early.value + rise / distance(early.time, late.time) }
}

/** What the aggregators need to know of some samples, which come in order of time or in the reverse. */
export class Summary {
  count = 0
  sum = 0
  sumOfSquares = 0
  /** It stands in for a sum that has overflowed. */
  runningMean = 0
  min = Number.MAX_VALUE
  max = -Number.MAX_VALUE
  /** Under the line that joins the samples, from `first` to `last`. */
  area = 0
  first: Sample | undefined = undefined
  last: Sample | undefined = undefined

  add(sample: Sample): void {
    const { value } = sample
    this.count++
    this.sum += value
    this.sumOfSquares += value * value
    this.runningMean += Number.isFinite(this.runningMean) ? value / this.count - this.runningMean / this.count : value
    if (value < this.min) this.min = value
    if (value > this.max) this.max = value
    this.extendLine(sample)
    // It takes the place of a point at the same time.
    this.last = sample
  }

  /** Continues the line of a time-weighted average, to a point that need not be a sample. */
  extendLine(point: Sample): void {
    if (point.time === this.last?.time) return
    if (this.last) this.area += ((this.last.value + point.value) * distance(this.last.time, point.time)) / 2
    this.first ??= point
    this.last = point
  }

  /** There must have been a sample. */
  result(aggregator: Aggregator): number {
    switch (aggregator) {
      case 'count':
      case 'sum':
      case 'min':
      case 'max':
        return this[aggregator]
      case 'first':
      case 'last':
        return this[aggregator]!.value
      case 'avg':
        return Number.isFinite(this.sum) ? this.sum / this.count : this.runningMean
      case 'range':
        return this.max - this.min
      case 'var.p':
        return this.populationVariance
      case 'var.s':
        return this.sampleVariance
      case 'std.p':
        return Math.sqrt(this.populationVariance)
      case 'std.s':
        return Math.sqrt(this.sampleVariance)
      case 'twa': {
        const span = distance(this.first!.time, this.last!.time)
        return span === 0 ? this.last!.value : this.area / span
      }
    }
  }

  clone(): Summary {
    return Object.assign(new Summary(), this)
  }

  private get populationVariance(): number {
    const { count, sum, sumOfSquares } = this
    const mean = sum / count
    return (sumOfSquares - (2 * sum * sum) / count + mean * mean * count) / count
  }

  private get sampleVariance(): number {
    return this.count === 1 ? 0 : (this.populationVariance * this.count) / (this.count - 1)
  }
}
