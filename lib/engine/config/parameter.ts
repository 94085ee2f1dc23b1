import { INT64_MAX, type Int64, parseInt64 } from '../../structures/numbers'

/** A value was refused. The message is Redis's reason. */
export class InvalidValue extends Error {}

/** One configuration parameter: its default, and its conversion from and to text. */
export interface Parameter<T> {
  readonly initial: T
  /** Throws InvalidValue. */
  parse(text: string): T
  format(value: T): string
  readonly alias?: string
  /** Can be set only when the server is created. */
  readonly immutable?: boolean
}

const UNITS: Record<string, number> = { '': 1, b: 1, k: 1e3, kb: 2 ** 10, m: 1e6, mb: 2 ** 20, g: 1e9, gb: 2 ** 30 }

function within(value: Int64, min: Int64, max: Int64): number {
  if (value < min || value > max) throw new InvalidValue(`argument must be between ${min} and ${max} inclusive`)
  return Number(value)
}

export function integer(initial: number, min: Int64 = 0, max: Int64 = INT64_MAX): Parameter<number> {
  return {
    initial,
    format: String,
    parse(text) {
      const value = parseInt64(text)
      if (value === undefined) throw new InvalidValue("argument couldn't be parsed into an integer")
      return within(value, min, max)
    },
  }
}

/** A number of bytes, with an optional unit such as `mb`. */
export function memory(initial: number, min: Int64 = 0, max: Int64 = INT64_MAX): Parameter<number> {
  return {
    initial,
    format: String,
    parse(text) {
      const match = /^(\d*)([kmg]?b?)$/.exec(text.toLowerCase())
      if (!match) throw new InvalidValue('argument must be a memory value')
      return within(BigInt(match[1]) * BigInt(UNITS[match[2]]), min, max)
    },
  }
}

export function yesOrNo(initial: boolean): Parameter<boolean> {
  return {
    initial,
    format: (value) => (value ? 'yes' : 'no'),
    parse(text) {
      if (!/^(yes|no)$/i.test(text)) throw new InvalidValue("argument must be 'yes' or 'no'")
      return text.toLowerCase() === 'yes'
    },
  }
}

export function text(initial = ''): Parameter<string> {
  return { initial, parse: String, format: String }
}

export function oneOf<const T extends string>(initial: NoInfer<T>, choices: readonly T[]): Parameter<T> {
  return {
    initial,
    format: String,
    parse(text) {
      const choice = text.toLowerCase() as T
      if (choices.includes(choice)) return choice
      throw new InvalidValue(`argument(s) must be one of the following: ${choices.join(', ')}`)
    },
  }
}

export const immutable = <T>(parameter: Parameter<T>): Parameter<T> => ({ ...parameter, immutable: true })
export const aliased = <T>(alias: string, parameter: Parameter<T>): Parameter<T> => ({ ...parameter, alias })
