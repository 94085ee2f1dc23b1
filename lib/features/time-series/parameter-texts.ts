// The parameters whose text takes more than a line to read and write.
import { InvalidValue } from '../../engine/config/parameter'
import { INT64_MAX, parseDouble } from '../../structures/numbers'
import { formatFixed } from '../../structures/printf'
import { type Aggregation, aggregatorNamed } from './value/aggregation'

/** One rule of `ts-compaction-policy`. */
export interface DefaultRule extends Aggregation {
  readonly retention: bigint
}

/** The longest comes first. */
const UNITS: Readonly<Record<string, bigint>> = { d: 86_400_000n, h: 3_600_000n, M: 60_000n, s: 1000n, m: 1n }
/** Redis cuts off the reason why it refuses a value. */
const LONGEST_REASON = 255

function parseDuration(text: string): bigint | undefined {
  if (text === '0') return 0n
  const [, count, unit] = /^(\d+)([dhMsm])$/.exec(text) ?? []
  const duration = unit ? BigInt(count) * UNITS[unit] : undefined
  return duration !== undefined && duration <= INT64_MAX ? duration : undefined
}

function formatDuration(duration: bigint): string {
  const [unit, size] = Object.entries(UNITS).find(([, each]) => duration % each === 0n)!
  return `${duration / size}${unit}`
}

export function parsePolicy(text: string): DefaultRule[] {
  return text
    .split(';')
    .filter(Boolean)
    .map((rule) => {
      const [name = '', ...fields] = rule.split(':').filter(Boolean)
      const aggregator = aggregatorNamed(name)
      const durations = fields.map(parseDuration)
      const [duration, retention, alignment = 0n] = durations
      if (!aggregator || !duration || retention === undefined || durations.includes(undefined) || fields.length > 3)
        throw new InvalidValue(`Invalid compaction policy: ${text}`.slice(0, LONGEST_REASON))
      return { aggregator, duration, retention, alignment }
    })
}

export function formatPolicy(rules: readonly DefaultRule[]): string {
  return rules
    .map(({ aggregator, duration, retention, alignment }) => {
      const durations = alignment === 0n ? [duration, retention] : [duration, retention, alignment]
      return [aggregator, ...durations.map(formatDuration)].join(':')
    })
    .join(';')
}

export const formatValueDifference = (value: number): string => formatFixed(value, 6)

export function parseValueDifference(text: string): number {
  const value = parseDouble(text)
  const refusal = 'Invalid value for `ts-ignore-max-val-diff`'
  if (value === undefined) throw new InvalidValue(refusal)
  if (value >= 0 && value < Infinity) return value
  const range = [0, Number.MAX_VALUE].map(formatValueDifference).join(' .. ')
  throw new InvalidValue(`${refusal}. Value must be in the range [${range}]`.slice(0, LONGEST_REASON))
}
