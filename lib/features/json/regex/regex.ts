// Regular expressions for `=~`. All ways through a pattern advance together, so the time is linear in the text.
// JavaScript's own would backtrack, and `(a+)+$` would stop the process.
import { unsupported } from '../../../engine/errors'
import { MAX_REGEX_STATES } from '../limits'
import { type CharacterTest, InvalidPattern } from './characters'
import { parsePattern, type Pattern, type PositionTest } from './parse'

/** With neither test, it leads on to all of `next` at once. */
interface State {
  readonly next: State[]
  readonly reads?: CharacterTest
  readonly requires?: PositionTest
  /** The last step at which it was reached. */
  reachedAt: number
}

const tooLarge = (): Error => unsupported(`regular expressions of more than ${MAX_REGEX_STATES} parts`)

export class Regex {
  private parts = 0
  private step = 0
  private readonly accepting: State = { next: [], reachedAt: 0 }
  private readonly start: State

  constructor(pattern: Pattern) {
    this.start = this.build(pattern, this.accepting)
  }

  /** Whether any part of the text matches. */
  test(text: string): boolean {
    let arrived: State[] = []
    let before = ''
    for (const char of text) {
      arrived = this.advance(arrived, before, char)
      if (this.accepting.reachedAt === this.step) return true
      before = char
    }
    this.advance(arrived, before, '')
    return this.accepting.reachedAt === this.step
  }

  /** The states that follow from reading `char`. It uses up `pending`. */
  private advance(pending: State[], before: string, char: string): State[] {
    const arrived: State[] = []
    this.step++
    for (let state: State | undefined = this.start; state; state = pending.pop()) {
      if (state.reachedAt === this.step) continue
      state.reachedAt = this.step
      if (state.reads) {
        if (char !== '' && state.reads(char)) arrived.push(state.next[0])
      } else if (!state.requires || state.requires(before, char)) pending.push(...state.next)
    }
    return arrived
  }

  /** The state from which `pattern` leads to `then`. */
  private build(pattern: Pattern, then: State): State {
    if (++this.parts > MAX_REGEX_STATES) throw tooLarge()
    switch (pattern.kind) {
      case 'character':
        return { next: [then], reads: pattern.test, reachedAt: 0 }
      case 'position':
        return { next: [then], requires: pattern.test, reachedAt: 0 }
      case 'sequence':
        return pattern.parts.reduceRight((next, part) => this.build(part, next), then)
      case 'choice':
        return { next: pattern.parts.map((part) => this.build(part, then)), reachedAt: 0 }
      case 'repeat':
        return this.buildRepeat(pattern.part, pattern.min, pattern.max, then)
    }
  }

  private buildRepeat(part: Pattern, min: number, max: number, then: State): State {
    let state = then
    if (max === Infinity) {
      state = { next: [then], reachedAt: 0 }
      state.next.push(this.build(part, state))
    } else for (let i = min; i < max; i++) state = { next: [then, this.build(part, state)], reachedAt: 0 }
    for (let i = 0; i < min; i++) state = this.build(part, state)
    return state
  }
}

/** Undefined if the pattern is not valid. */
export function compileRegex(source: string): Regex | undefined {
  if (source.length > 4 * MAX_REGEX_STATES) throw tooLarge()
  try {
    return new Regex(parsePattern(source))
  } catch (thrown) {
    if (thrown instanceof InvalidPattern) return undefined
    throw thrown
  }
}
