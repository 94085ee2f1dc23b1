import { double, keyed, type Reply, status } from '../../../protocol/reply'
import type { Sample } from '../value/sample'
import type { SeriesCall } from './access'

/** A value as the module writes it in RESP2, where 0.5 is `5E-1`. */
function formatValue(value: number): string {
  if (Object.is(value, -0)) return '-0'
  const size = Math.abs(value)
  const isPlain = size === 0 || (size >= 1 && size < 2 ** 52) || /^\d*[1-9]$/.test(String(size))
  return isPlain ? String(value) : value.toExponential().replace(/e\+?/, 'E')
}

export const isResp3 = (call: SeriesCall): boolean => call.client.protocol === 3

/** An empty array if there is no sample. */
export function sampleReply(call: SeriesCall, sample: Sample | undefined): Reply {
  if (!sample) return []
  const { time, value } = sample
  return [BigInt.asIntN(64, time), isResp3(call) ? double(value) : status(formatValue(value))]
}

export const samplesReply = (call: SeriesCall, samples: readonly Sample[]): Reply =>
  samples.map((sample) => sampleReply(call, sample))

export const labelsReply = (labels: readonly (readonly [string, string | null])[]): Reply => keyed(labels.flat())

/** Each row starts with a name. In RESP3 that is a key of a map, whose value is the rest of the row. */
export function rowsByName(call: SeriesCall, rows: readonly (readonly Reply[])[]): Reply {
  return isResp3(call) ? keyed(rows.flatMap(([name, ...rest]) => [name, rest])) : rows
}
