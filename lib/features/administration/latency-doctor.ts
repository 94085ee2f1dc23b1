import type { LatencyMonitor, LatencySeries } from '../../diagnostics/latency-monitor'

/** The settings on which the advice depends. */
export interface DoctorSettings {
  readonly 'latency-monitor-threshold': number
  readonly 'slowlog-log-slower-than': number
  readonly appendfsync: string
}

const mean = (values: number[]): number => Math.floor(values.reduce((sum, value) => sum + value, 0) / values.length)

function statistics(event: string, { samples, allTimeMax }: LatencySeries, nowInSeconds: number): string {
  const values = samples.map(({ milliseconds }) => milliseconds)
  const average = mean(values)
  const deviation = mean(values.map((value) => Math.abs(value - average)))
  const period = Math.max(nowInSeconds - samples[0].time, 1) / samples.length
  return (
    `${event}: ${samples.length} spike${samples.length === 1 ? '' : 's'}, averaging ${average} ms with a mean ` +
    `deviation of ${deviation} ms, one every ${period.toFixed(2)} s. The worst ever was ${allTimeMax} ms.`
  )
}

function slowlogAdvice(settings: DoctorSettings): string {
  const limit = settings['slowlog-log-slower-than']
  const suggestion = `CONFIG SET slowlog-log-slower-than ${settings['latency-monitor-threshold'] * 1000}`
  if (limit < 0) return `The slow log is off, so it cannot name the slow commands. Turn it on: ${suggestion}.`
  if (limit > settings['latency-monitor-threshold'] * 1000) {
    return `The slow log ignores commands under ${limit} microseconds and may miss these. Lower it: ${suggestion}.`
  }
  return 'SLOWLOG GET names the slow commands. Look for ones whose cost grows with the data, such as KEYS or SORT.'
}

function adviceFor(event: string, settings: DoctorSettings): string {
  if (event === 'command') return slowlogAdvice(settings)
  if (event === 'fast-command') {
    return 'Commands that should take constant time were slow, so the process itself stalled. Check the load on the host.'
  }
  if (event === 'expire-cycle') {
    return 'Many keys, or large ones, expired together. Spread their TTLs out, or split the large values.'
  }
  if (event.startsWith('eviction')) {
    return 'Eviction held commands up. Raise maxmemory, write less at once, or split the large values.'
  }
  if (event.startsWith('aof') && settings.appendfsync === 'always') {
    return 'Every write waits for the disk. If a second of writes may be lost, use CONFIG SET appendfsync everysec.'
  }
  return 'Saving to disk held commands up. Save less often, or put the data directory on a faster disk.'
}

/** The text of LATENCY DOCTOR. */
export function latencyReport({ events }: LatencyMonitor, settings: DoctorSettings, nowInSeconds: number): string {
  const threshold = settings['latency-monitor-threshold']
  if (events.size === 0) {
    return threshold === 0
      ? 'Latency monitoring is disabled. Turn it on with CONFIG SET latency-monitor-threshold <milliseconds>.\n'
      : `No event has taken ${threshold} ms or more.\n`
  }
  const findings = [...events].map(([event, series], i) => `${i + 1}. ${statistics(event, series, nowInSeconds)}`)
  const advice = [...new Set([...events.keys()].map((event) => `- ${adviceFor(event, settings)}`))]
  return ['Latency spikes by event:', '', ...findings, '', 'Advice:', '', ...advice, ''].join('\n')
}
