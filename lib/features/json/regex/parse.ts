// The syntax of Rust's `regex`, which Redis uses. It has no backreferences and no lookaround.
import { unsupported } from '../../../engine/errors'
import { MAX_NESTING } from '../limits'
import {
  type CharacterTest,
  hasProperty,
  inPosixClass,
  inRange,
  InvalidPattern,
  isWordCharacter,
  not,
  SHORTHANDS,
} from './characters'

/** Of the characters on either side, which are empty at the ends of the text. */
export type PositionTest = (before: string, after: string) => boolean

export type Pattern =
  | { readonly kind: 'character'; readonly test: CharacterTest }
  | { readonly kind: 'position'; readonly test: PositionTest }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'repeat'; readonly part: Pattern; readonly min: number; readonly max: number }

const atStart: PositionTest = (before) => before === ''
const atEnd: PositionTest = (_, after) => after === ''
const atLineStart: PositionTest = (before) => before === '' || before === '\n'
const atLineEnd: PositionTest = (_, after) => after === '' || after === '\n'

const POSITIONS = new Map<string, PositionTest>([
  ['A', atStart],
  ['z', atEnd],
  ['b', (before, after) => isWordCharacter(before) !== isWordCharacter(after)],
  ['B', (before, after) => isWordCharacter(before) === isWordCharacter(after)],
  ['<', (before, after) => !isWordCharacter(before) && isWordCharacter(after)],
  ['>', (before, after) => isWordCharacter(before) && !isWordCharacter(after)],
])
const CONTROLS = new Map(Object.entries({ a: '\x07', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }))
const SET_OPERATIONS = new Map<string, (inLeft: boolean, inRight: boolean) => boolean>([
  ['&&', (inLeft, inRight) => inLeft && inRight],
  ['--', (inLeft, inRight) => inLeft && !inRight],
  ['~~', (inLeft, inRight) => inLeft !== inRight],
])

const REPETITION = /[*+?]|\{ *(\d+) *(?:(,) *(\d*) *)?\}/y
const GROUP_NAME = /\?P?<[a-z_][\w.[\]]*>/iy
const FLAGS = /\?([imsxuUR]*)(?:-([imsxuUR]+))?([:)])/y
const CODE_POINT = /[xuU]\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})/y
const PROPERTY = /([pP])(?:\{([^}]*)\}|(\w))/y
const POSIX_CLASS = /\[:(\^?)([a-z]+):\]/y
const SET_OPERATION = /&&|--|~~/y
const RANGE_DASH = /-(?![\]-])/y
const SPACE_OR_COMMENT = /\s+|#[^\n]*/y

class PatternParser {
  private at = 0
  private nesting = 0
  private flags = new Set<string>()

  constructor(private readonly source: string) {}

  whole(): Pattern {
    const pattern = this.choice()
    if (this.at < this.source.length) throw new InvalidPattern()
    return pattern
  }

  private get ignoresCase(): boolean {
    return this.flags.has('i')
  }

  private match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at
    const found = token.exec(this.source)
    if (found) this.at = token.lastIndex
    return found
  }

  private accept(char: string): boolean {
    const isNext = this.source[this.at] === char
    if (isNext) this.at++
    return isNext
  }

  private next(): string {
    if (this.at >= this.source.length) throw new InvalidPattern()
    const char = String.fromCodePoint(this.source.codePointAt(this.at)!)
    this.at += char.length
    return char
  }

  /** The next character that counts. */
  private peek(): string | undefined {
    if (this.flags.has('x')) while (this.match(SPACE_OR_COMMENT));
    return this.source[this.at]
  }

  private checkNesting(levels: number): void {
    if (levels > MAX_NESTING) throw unsupported(`regular expressions that nest more than ${MAX_NESTING} levels`)
  }

  private nested<T>(read: () => T): T {
    this.checkNesting(++this.nesting)
    const result = read()
    this.nesting--
    return result
  }

  private choice(): Pattern {
    const parts = [this.sequence()]
    while (this.accept('|')) parts.push(this.sequence())
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts }
  }

  private sequence(): Pattern {
    const parts: Pattern[] = []
    while (![undefined, '|', ')'].includes(this.peek())) {
      const atom = this.atom()
      if (atom) parts.push(this.repeated(atom))
    }
    return { kind: 'sequence', parts }
  }

  private repeated(part: Pattern): Pattern {
    for (let levels = this.nesting; this.peek() !== undefined; this.checkNesting(++levels)) {
      const found = this.match(REPETITION)
      if (!found) break
      const [sign, least, comma, most] = found
      const min = Number(least ?? sign === '+')
      let max = sign === '?' ? 1 : Infinity
      if (least !== undefined) max = comma ? Number(most || Infinity) : min
      if (min > max) throw new InvalidPattern()
      // Laziness does not change whether there is a match.
      this.accept('?')
      part = { kind: 'repeat', part, min, max }
    }
    return part
  }

  /** Undefined for a group that only sets flags. */
  private atom(): Pattern | undefined {
    const char = this.next()
    const isMultiline = this.flags.has('m')
    if ('*+?{'.includes(char)) throw new InvalidPattern()
    if (char === '(') return this.nested(() => this.group())
    if (char === '[') return { kind: 'character', test: this.characterClass() }
    if (char === '^') return { kind: 'position', test: isMultiline ? atLineStart : atStart }
    if (char === '$') return { kind: 'position', test: isMultiline ? atLineEnd : atEnd }
    if (char === '.') return { kind: 'character', test: this.flags.has('s') ? () => true : (each) => each !== '\n' }
    const position = char === '\\' && POSITIONS.get(this.source[this.at])
    if (position) {
      this.at++
      return { kind: 'position', test: position }
    }
    const meant = char === '\\' ? this.escape() : char
    return { kind: 'character', test: typeof meant === 'string' ? inRange(meant, meant, this.ignoresCase) : meant }
  }

  private group(): Pattern | undefined {
    const outerFlags = this.flags
    const flags = this.match(GROUP_NAME) ? null : this.match(FLAGS)
    if (flags) {
      const [, on, off = '', end] = flags
      this.flags = new Set([...outerFlags, ...on].filter((flag) => !off.includes(flag)))
      if (on.includes('R') || off.includes('u')) throw unsupported('the flags R and -u of regular expressions')
      if (end === ')') return undefined
    }
    const pattern = this.choice()
    if (!this.accept(')')) throw new InvalidPattern()
    this.flags = outerFlags
    return pattern
  }

  /** What follows a backslash: one character, or a class. */
  private escape(): string | CharacterTest {
    const hex = this.match(CODE_POINT)?.slice(1).find(Boolean)
    if (hex) {
      const code = parseInt(hex, 16)
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) throw new InvalidPattern()
      return String.fromCodePoint(code)
    }
    const property = this.match(PROPERTY)
    if (property) {
      const test = hasProperty(property[2] ?? property[3], this.ignoresCase)
      return property[1] === 'P' ? not(test) : test
    }
    const char = this.next()
    const shorthand = SHORTHANDS.get(char.toLowerCase())
    if (shorthand) return SHORTHANDS.has(char) ? shorthand : not(shorthand)
    if (CONTROLS.has(char)) return CONTROLS.get(char)!
    if (/[a-zA-Z\d<>]/.test(char) || char > '\x7f') throw new InvalidPattern()
    return char
  }

  /** After the `[`. */
  private characterClass(): CharacterTest {
    const isNegated = this.accept('^')
    const first = this.union(this.accept(']') ? [inRange(']', ']', false)] : [])
    const operations: [operator: string, right: CharacterTest][] = []
    while (!this.accept(']')) operations.push([this.match(SET_OPERATION)![0], this.union([])])
    return (char) =>
      isNegated !==
      operations.reduce((inLeft, [operator, right]) => SET_OPERATIONS.get(operator)!(inLeft, right(char)), first(char))
  }

  private union(members: CharacterTest[]): CharacterTest {
    while (this.peek() !== ']' && !SET_OPERATIONS.has(this.source.slice(this.at, this.at + 2))) {
      members.push(this.member())
    }
    return (char) => members.some((test) => test(char))
  }

  private member(): CharacterTest {
    const start = this.at
    const named = this.match(POSIX_CLASS)
    const posix = named && inPosixClass(named[2], this.ignoresCase)
    if (posix) return named[1] ? not(posix) : posix
    this.at = start
    if (this.accept('[')) return this.nested(() => this.characterClass())
    const item = (): string | CharacterTest => (this.accept('\\') ? this.escape() : this.next())
    const first = item()
    const last = this.match(RANGE_DASH) ? item() : undefined
    if (last === undefined) return typeof first === 'string' ? inRange(first, first, this.ignoresCase) : first
    if (typeof first !== 'string' || typeof last !== 'string') throw new InvalidPattern()
    return inRange(first, last, this.ignoresCase)
  }
}

/** Throws InvalidPattern, or CommandError for a valid one that is beyond the double. */
export const parsePattern = (source: string): Pattern => new PatternParser(source).whole()
