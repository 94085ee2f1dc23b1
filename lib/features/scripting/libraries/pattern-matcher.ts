import type { BuiltinCall } from '../lua/frames'
import { parsePattern, type Pattern } from './pattern-syntax'

const FAILED = -1

export type Capture = string | number

/** Searches one subject for one pattern. It backtracks on a list of its own, so no input can overflow the stack. */
export class Matcher {
  /** The bounds of the last match. */
  start = 0
  end = 0
  private readonly pattern: Pattern
  private readonly captureStarts: number[] = []
  private readonly captureEnds: number[] = []
  /** Triples for runs that could end elsewhere: the step, where it ends now, and the last end to try. */
  private readonly choices: number[] = []

  constructor(
    readonly subject: string,
    pattern: string,
    private readonly isAnchored: boolean,
  ) {
    this.pattern = parsePattern(pattern)
  }

  /** Finds the first match at or after `from`. Mistakes in the pattern are errors of `call`. */
  search(call: BuiltinCall, from: number): boolean {
    const last = this.isAnchored ? from : this.subject.length
    for (let start = from; start <= last; start++) {
      const end = this.matchAt(call, start)
      if (end === FAILED) continue
      this.start = start
      this.end = end
      return true
    }
    return false
  }

  get matched(): string {
    return this.subject.slice(this.start, this.end)
  }

  /** Counts from 0. The whole match stands in for the first capture of a pattern that has none. */
  capture(call: BuiltinCall, index: number): Capture {
    const kind = this.pattern.captures.at(index)
    if (kind === 'text') return this.capturedText(index)
    if (kind === 'position') return this.captureStarts[index] + 1
    if (kind === 'unfinished') throw call.error('unfinished capture')
    if (index > 0) throw call.error('invalid capture index')
    return this.matched
  }

  captures(call: BuiltinCall): Capture[] {
    return this.pattern.captures.map((_, index) => this.capture(call, index))
  }

  capturesOrMatch(call: BuiltinCall): Capture[] {
    return this.pattern.captures.length > 0 ? this.captures(call) : [this.matched]
  }

  private capturedText(index: number): string {
    return this.subject.slice(this.captureStarts[index], this.captureEnds[index])
  }

  /** Where a match that starts at `at` ends. */
  private matchAt(call: BuiltinCall, at: number): number {
    const { subject, choices } = this
    const { steps } = this.pattern
    let top = 0
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index]
      switch (step.kind) {
        case 'run': {
          const shortest = at + step.least
          const limit = Math.min(at + step.most, subject.length)
          // A lazy run looks at each byte only when it has to grow.
          if (!step.isLazy) while (at < limit && step.bytes[subject.charCodeAt(at)] === 1) at++
          const last = step.isLazy ? limit : shortest
          if (at < shortest) at = FAILED
          else if (at !== last) {
            choices[top++] = index
            choices[top++] = at
            choices[top++] = last
          }
          break
        }
        case 'open':
          this.captureStarts[step.capture] = at
          break
        case 'close':
          this.captureEnds[step.capture] = at
          break
        case 'repeatCapture':
          at = this.afterCapture(step.capture, at)
          break
        case 'balanced':
          at = this.afterBalanced(step.opener, step.closer, at)
          break
        case 'frontier':
          // Beyond either end, the subject reads as NUL.
          if (step.bytes[subject.charCodeAt(at - 1) || 0] || !step.bytes[subject.charCodeAt(at) || 0]) at = FAILED
          break
        case 'end':
          if (at < subject.length) at = FAILED
          break
        case 'mistake':
          throw call.error(step.message)
      }

      while (at === FAILED) {
        if (top === 0) return FAILED
        index = choices[top - 3]
        const run = steps[index]
        const end = choices[top - 2]
        if (run.kind !== 'run' || !run.isLazy) at = end - 1
        else if (run.bytes[subject.charCodeAt(end)] === 1) at = end + 1
        if (at === FAILED || at === choices[top - 1]) top -= 3
        else choices[top - 2] = at
      }
    }
    return at
  }

  private afterCapture(index: number, at: number): number {
    if (this.pattern.captures[index] === 'position') return FAILED
    const text = this.capturedText(index)
    return this.subject.startsWith(text, at) ? at + text.length : FAILED
  }

  private afterBalanced(opener: string, closer: string, at: number): number {
    const { subject } = this
    if (subject[at] !== opener) return FAILED
    let depth = 1
    for (at++; depth > 0 && at < subject.length; at++) {
      if (subject[at] === closer) depth--
      else if (subject[at] === opener) depth++
    }
    return depth === 0 ? at : FAILED
  }
}
