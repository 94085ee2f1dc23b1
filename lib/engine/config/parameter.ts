import { beforeNul } from '../../protocol/bytes'
import { type Int64, INT64_MAX, parseInt64, UINT64_MAX } from '../../structures/numbers'

/** A value was refused. The message is Redis's reason. */
export class InvalidValue extends Error {}

/** One configuration parameter: its default, and its conversion from and to text. */
export interface Parameter<T> {
  readonly initial: T
  /** Throws InvalidValue. A few parameters change only part of their `current` value, or are bounded by an `other`. */
  parse(text: string, current: T, other?: (name: string) => unknown): T
  format(value: T): string
  /** The digits of an accepted number, which a double may be too narrow to hold. */
  exact?(text: string): string
  readonly alias?: string
  /** Can be set only when the server is created. */
  readonly immutable?: boolean
  /** Subject to `enable-protected-configs`. */
  readonly protected?: boolean
  /** CONFIG GET gives it only by its exact name. */
  readonly hidden?: boolean
  /** Kept out of the slow log. */
  readonly secret?: boolean
}

export const INT32_MAX = 2 ** 31 - 1
export const INT32_MIN = -(2 ** 31)
export const UINT32_MAX = 2 ** 32 - 1

const UNITS: Record<string, number> = { '': 1, b: 1, k: 1e3, kb: 2 ** 10, m: 1e6, mb: 2 ** 20, g: 1e9, gb: 2 ** 30 }

export function within(value: Int64, min: Int64, max: Int64): number {
  if (value < min || value > max) throw new InvalidValue(`argument must be between ${min} and ${max} inclusive`)
  return Number(value)
}

/** Splits at every space, so that two in a row give an empty word. */
export const wordsOf = (text: string): string[] => (text === '' ? [] : text.split(' '))

/** Reads a size such as `5mb`. As in Redis, the digits saturate at 64 bits and the product wraps. */
export function parseBytes(text: string): bigint | undefined {
  const match = /^(\d{0,127})([kmg]?b?)$/.exec(beforeNul(text).toLowerCase())
  if (!match) return undefined
  const count = BigInt(match[1])
  return BigInt.asUintN(64, (count > UINT64_MAX ? UINT64_MAX : count) * BigInt(UNITS[match[2]]))
}

export function integer(initial: number, min: Int64 = 0, max: Int64 = INT64_MAX): Parameter<number> {
  return {
    initial,
    format: String,
    exact: String,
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
    exact: (text) => String(parseBytes(text)),
    parse(text) {
      const bytes = parseBytes(text)
      if (bytes === undefined) throw new InvalidValue('argument must be a memory value')
      return within(bytes, min, max)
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

/** Text that ends at its first NUL. */
export function text(initial = ''): Parameter<string> {
  return { initial, parse: (given) => beforeNul(given), format: String }
}

/** Text that may hold any byte. */
export function binary(): Parameter<string> {
  return { initial: '', parse: String, format: String }
}

export function oneOf<const T extends string>(initial: NoInfer<T>, choices: readonly T[]): Parameter<T> {
  return {
    initial,
    format: String,
    parse(text) {
      const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase())
      if (choice !== undefined) return choice
      throw new InvalidValue(`argument(s) must be one of the following: ${choices.join(', ')}`)
    },
  }
}

/** Adds a rule: `objection` gives the reason to refuse a value, if there is one. */
export function checked<T>(parameter: Parameter<T>, objection: (value: T) => string | false): Parameter<T> {
  return {
    ...parameter,
    parse(text, current) {
      const value = parameter.parse(text, current)
      const reason = objection(value)
      if (reason) throw new InvalidValue(reason)
      return value
    },
  }
}

/** Moves an accepted value into a narrower range. */
export function clamped(parameter: Parameter<number>, min: number, max = Infinity): Parameter<number> {
  return { ...parameter, parse: (text, current) => Math.min(Math.max(parameter.parse(text, current), min), max) }
}

export const immutable = <T>(parameter: Parameter<T>): Parameter<T> => ({ ...parameter, immutable: true })
export const guarded = <T>(parameter: Parameter<T>): Parameter<T> => ({ ...parameter, protected: true })
export const hidden = <T>(parameter: Parameter<T>): Parameter<T> => ({ ...parameter, hidden: true })
export const secret = <T>(parameter: Parameter<T>): Parameter<T> => ({ ...parameter, secret: true })
export const aliased = <T>(alias: string, parameter: Parameter<T>): Parameter<T> => ({ ...parameter, alias })
