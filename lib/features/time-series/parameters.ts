import { checked, immutable, integer, InvalidValue, type Parameter } from '../../engine/config/parameter'
import type { ValuesOf } from '../../engine/config/parameters'
import { DUPLICATE_POLICIES } from './value/duplicate-policy'

export const ENCODINGS = ['compressed', 'uncompressed'] as const
export const CHUNK_SIZE_RULE = 'TSDB: CHUNK_SIZE value must be a multiple of 8 in the range [48 .. 1048576]'

const SMALLEST_CHUNK = 48
const LARGEST_CHUNK = 2 ** 20

export const isChunkSize = (bytes: number): boolean =>
  bytes >= SMALLEST_CHUNK && bytes <= LARGEST_CHUNK && bytes % 8 === 0

const texts = (): typeof import('./parameter-texts') =>
  require('./parameter-texts') as typeof import('./parameter-texts')

/** The first choice is the default. */
function choice<T extends string>(what: string, choices: readonly T[]): Parameter<T> {
  return {
    initial: choices[0],
    format: String,
    parse(text) {
      const chosen = choices.find((each) => each === text.toLowerCase())
      if (!chosen) throw new InvalidValue(`Invalid ${what}: ${text}`)
      return chosen
    },
  }
}

const compactionPolicy: Parameter<string> = {
  initial: '',
  format: String,
  parse: (text) => texts().formatPolicy(texts().parsePolicy(text)),
}

const valueDifference: Parameter<number> = {
  initial: 0,
  format: (value) => (value === 0 ? '0.000000' : texts().formatValueDifference(value)),
  parse: (text) => texts().parseValueDifference(text),
}

export const parameters = {
  'ts-chunk-size-bytes': checked(
    integer(4096, SMALLEST_CHUNK, LARGEST_CHUNK),
    (bytes) => !isChunkSize(bytes) && CHUNK_SIZE_RULE,
  ),
  'ts-compaction-policy': compactionPolicy,
  'ts-duplicate-policy': choice('duplicate policy', DUPLICATE_POLICIES),
  'ts-encoding': choice('encoding', ENCODINGS),
  'ts-ignore-max-time-diff': integer(0),
  'ts-ignore-max-val-diff': valueDifference,
  'ts-num-threads': immutable(integer(3, 1, 16)),
  'ts-retention-policy': integer(0),
}

declare module '../../engine/config/parameters' {
  interface ConfigValues extends ValuesOf<typeof parameters> {}
}
