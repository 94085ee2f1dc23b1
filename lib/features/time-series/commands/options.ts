// The module looks each option up by its name, anywhere in the command, and passes over words that it does not know.
import { wrongArity } from '../../../engine/errors'
import { beforeNul } from '../../../protocol/bytes'
import { parseDouble, parseInt64 } from '../../../structures/numbers'
import { type SeriesCall, seriesError } from './access'

export function checkArity({ argv, command }: SeriesCall, least: number, most = Infinity): void {
  if (argv.length < least || argv.length > most) throw wrongArity(command.name)
}

export function toInteger(text: string | undefined): bigint | undefined {
  const value = text === undefined ? undefined : parseInt64(text)
  return value === undefined ? undefined : BigInt(value)
}

export function toTime(text: string | undefined): bigint | undefined {
  const value = toInteger(text)
  return value !== undefined && value >= 0n ? value : undefined
}

export const toDouble = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : parseDouble(text)

/** The value, unless it could not be read. */
export function required<T>(value: T | undefined, complaint: string): T {
  if (value === undefined) throw seriesError(complaint)
  return value
}

export class Options {
  readonly argv: readonly string[]
  /** The same in lower case. */
  readonly words: readonly string[]

  constructor(private readonly call: SeriesCall) {
    this.argv = call.argv
    this.words = call.argv.map((word) => beforeNul(word).toLowerCase())
  }

  has(name: string): boolean {
    return this.words.includes(name)
  }

  /** -1 if it is absent. */
  indexOf(name: string): number {
    return this.words.indexOf(name)
  }

  /** All that follows the option's name, if it is there. */
  after(name: string): readonly string[] | undefined {
    return this.has(name) ? this.argv.slice(this.indexOf(name) + 1) : undefined
  }

  /** The word that follows the option's name, in lower case. It is an error of arity if there is none. */
  wordAfter(name: string): string | undefined {
    if (!this.has(name)) return undefined
    checkArity(this.call, this.indexOf(name) + 2)
    return this.words[this.indexOf(name) + 1]
  }
}
