import { type LongDouble, parseLongDouble } from '../../structures/long-double'
import { type Int64, parseInt64 } from '../../structures/numbers'
import { error, syntaxError } from '../errors'

// Each conversion throws Redis's usual error, or `message` where a command has its own.

export function toInt64(text: string, message = 'value is not an integer or out of range'): Int64 {
  const value = parseInt64(text)
  if (value === undefined) throw error(message)
  return value
}

/** For counts, indexes and offsets: checked as a 64-bit integer, and inexact only beyond 2^53. */
export function toInteger(text: string, message?: string): number {
  return Number(toInt64(text, message))
}

export function toIntegerIn(text: string, min: Int64, max: Int64, message?: string): number {
  const value = toInt64(text, message)
  if (value < min || value > max) throw error(message ?? `value is out of range, value must between ${min} and ${max}`)
  return Number(value)
}

/** Zero or more. */
export function toCount(text: string, message = 'value is out of range, must be positive'): number {
  return toIntegerIn(text, 0, Infinity, message)
}

export function toInt32(text: string, message?: string): number {
  return toIntegerIn(text, -(2 ** 31), 2 ** 31 - 1, message)
}

export function toLongDouble(text: string, message = 'value is not a valid float'): LongDouble {
  const value = parseLongDouble(text)
  if (value === undefined) throw error(message)
  return value
}

/** Reads a command's arguments from left to right. Reading past the end is a syntax error. */
export class Arguments {
  constructor(
    /** The whole command, with its name first. */
    readonly argv: readonly string[],
    /** The index in `argv` of the next argument. */
    public position: number,
  ) {}

  get remaining(): number {
    return this.argv.length - this.position
  }

  get hasMore(): boolean {
    return this.position < this.argv.length
  }

  next(): string {
    if (!this.hasMore) throw syntaxError()
    return this.argv[this.position++]
  }

  /** The next argument in lower case. (Upper-casing would turn some single bytes into ASCII letters.) */
  keyword(): string {
    return this.next().toLowerCase()
  }

  /** The next argument, which must be one of the lower-case `choices`. */
  choice<const T extends string>(choices: readonly T[]): T {
    const word = this.keyword() as T
    if (!choices.includes(word)) throw syntaxError()
    return word
  }

  /** Consumes the next argument if it is the lower-case `word`, in any case. */
  accept(word: string): boolean {
    const matches = this.hasMore && this.argv[this.position].toLowerCase() === word
    if (matches) this.position++
    return matches
  }

  take(count: number): string[] {
    if (count > this.remaining) throw syntaxError()
    return this.argv.slice(this.position, (this.position += count))
  }

  rest(): string[] {
    return this.take(this.remaining)
  }

  /** Refuses any argument that is left. */
  end(): void {
    if (this.hasMore) throw syntaxError()
  }

  int64(message?: string): Int64 {
    return toInt64(this.next(), message)
  }

  integer(message?: string): number {
    return toInteger(this.next(), message)
  }

  integerIn(min: Int64, max: Int64, message?: string): number {
    return toIntegerIn(this.next(), min, max, message)
  }

  count(message?: string): number {
    return toCount(this.next(), message)
  }
}
