import type { LatencySeries } from '../../diagnostics/latency-monitor'

const WIDTH = 80
const HEIGHT = 4
/** The top of a column, from low to high within its row. */
const TIPS = '_o#'

function age(seconds: number): string {
  if (seconds < 60) return `${seconds}s`
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m`
  return seconds < 86400 ? `${Math.floor(seconds / 3600)}h` : `${Math.floor(seconds / 86400)}d`
}

function panel(columns: { level: number; label: string }[]): string {
  const rows: string[] = []
  for (let row = HEIGHT - 1; row >= 0; row--) {
    const floor = row * TIPS.length
    rows.push(columns.map(({ level }) => (level < floor ? ' ' : (TIPS[level - floor] ?? '|'))).join(''))
  }
  rows.push(' '.repeat(columns.length))
  const labelHeight = Math.max(...columns.map(({ label }) => label.length))
  for (let row = 0; row < labelHeight; row++) rows.push(columns.map(({ label }) => label[row] ?? ' ').join(''))
  return rows.join('\n') + '\n'
}

/** The text of LATENCY GRAPH: a column for each sample, with its age written downwards beneath it. */
export function latencyGraph(event: string, { samples, allTimeMax }: LatencySeries, nowInSeconds: number): string {
  const values = samples.map(({ milliseconds }) => milliseconds)
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const levels = HEIGHT * TIPS.length
  const columns = samples.map(({ time, milliseconds }) => ({
    level: Math.min(Math.floor(((milliseconds - low) * levels) / (high - low || 1)), levels - 1),
    label: age(nowInSeconds - time),
  }))
  const panels: string[] = []
  for (let start = 0; start < columns.length; start += WIDTH) panels.push(panel(columns.slice(start, start + WIDTH)))
  const title = `${event} - high ${high} ms, low ${low} ms (all time high ${allTimeMax} ms)`
  return `${title}\n${'-'.repeat(WIDTH)}\n${panels.join('\n')}`
}
