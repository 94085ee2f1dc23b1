import { InvalidValue, type Parameter } from '../../engine/config/parameter'
import type { ValuesOf } from '../../engine/config/parameters'
import { parseDouble, parseInt64 } from '../../structures/numbers'

export type Range = readonly [min: number, max: number]

export const MAX_CAPACITY = 2 ** 30
export const CAPACITIES: Range = [1, MAX_CAPACITY]
export const EXPANSIONS: Range = [0, 32768]
export const BUCKET_SIZES: Range = [1, 255]
export const ITERATIONS: Range = [1, 65535]
/** A higher error rate is lowered to this. */
export const MAX_ERROR_RATE = 0.25

export const isWithin = (value: number, [min, max]: Range): boolean => value >= min && value <= max
export const mustBeWithin = ([min, max]: Range): string => `must be in the range [${min}, ${max}]`
export const isFraction = (value: number): boolean => value > 0 && value < 1
export const MUST_BE_FRACTION = 'must be in the range (0.000000, 1.000000)'

const unreadable = (name: string): InvalidValue => new InvalidValue(`Invalid value for \`${name}\``)

/** A range, or how it follows from the other parameters. */
type Bounds = Range | ((other: (name: string) => number) => Range)

function whole(name: string, initial: number, bounds: Bounds): Parameter<number> {
  return {
    initial,
    format: String,
    parse(text, _current, other) {
      const value = Number(parseInt64(text))
      if (Number.isNaN(value)) throw unreadable(name)
      const valueOf = (each: string): number => Number(other?.(each) ?? parameters[each as Name].initial)
      const range = typeof bounds === 'function' ? bounds(valueOf) : bounds
      if (!isWithin(value, range)) throw new InvalidValue(`Value for \`${name}\` ${mustBeWithin(range)}`)
      return value
    },
  }
}

/** It keeps the text that it was given. */
const errorRate: Parameter<string> = {
  initial: '0.01',
  format: String,
  parse(text) {
    const value = parseDouble(text)
    if (value === undefined) throw unreadable('bf-error-rate')
    if (!isFraction(value)) throw new InvalidValue(`Value for \`bf-error-rate\` ${MUST_BE_FRACTION}`)
    return value > MAX_ERROR_RATE ? String(MAX_ERROR_RATE) : text
  },
}

export const parameters = {
  'bf-error-rate': errorRate,
  'bf-initial-size': whole('bf-initial-size', 100, CAPACITIES),
  'bf-expansion-factor': whole('bf-expansion-factor', 2, EXPANSIONS),
  'cf-bucket-size': whole('cf-bucket-size', 2, (other) => [1, Math.min(255, other('cf-initial-size') >> 1)]),
  'cf-initial-size': whole('cf-initial-size', 1024, (other) => [2 * other('cf-bucket-size'), MAX_CAPACITY]),
  'cf-max-iterations': whole('cf-max-iterations', 20, ITERATIONS),
  'cf-expansion-factor': whole('cf-expansion-factor', 1, EXPANSIONS),
  'cf-max-expansions': whole('cf-max-expansions', 32, [1, 65536]),
}

type Name = keyof typeof parameters

declare module '../../engine/config/parameters' {
  interface ConfigValues extends ValuesOf<typeof parameters> {}
}
