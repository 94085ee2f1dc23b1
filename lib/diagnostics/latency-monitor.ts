export interface LatencySample {
  /** In seconds since the epoch. */
  readonly time: number
  milliseconds: number
}

export interface LatencySeries {
  /** The oldest first, and at most one for any second. */
  readonly samples: LatencySample[]
  allTimeMax: number
  /** Of every spike, with those that `samples` has merged or dropped. */
  sum: number
  count: number
}

const MAX_SAMPLES = 160

/** The spikes of each kind of event. */
export class LatencyMonitor {
  readonly events = new Map<string, LatencySeries>()

  add(event: string, time: number, milliseconds: number): void {
    let series = this.events.get(event)
    if (!series) this.events.set(event, (series = { samples: [], allTimeMax: 0, sum: 0, count: 0 }))
    series.allTimeMax = Math.max(series.allTimeMax, milliseconds)
    series.sum += milliseconds
    series.count++
    const last = series.samples.at(-1)
    if (last?.time === time) last.milliseconds = Math.max(last.milliseconds, milliseconds)
    else if (series.samples.push({ time, milliseconds }) > MAX_SAMPLES) series.samples.shift()
  }
}
