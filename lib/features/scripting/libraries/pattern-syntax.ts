// Turns a Lua pattern into a flat list of steps. Patterns have no alternation, and groups do not repeat.
import { reserve } from '../../../engine/heap'
import { beforeNul } from '../../../protocol/bytes'

const MAX_CAPTURES = 32
const MAX_CACHED_PATTERNS = 256
const MAX_CACHED_LENGTH = 256
/** About what a step with a set of its own takes in the heap. */
const STEP_BYTES = 256

/** 1 at each byte that belongs. */
export type ByteSet = Uint8Array

export type Step =
  | { kind: 'run'; bytes: ByteSet; least: number; most: number; isLazy: boolean }
  | { kind: 'frontier'; bytes: ByteSet }
  | { kind: 'balanced'; opener: string; closer: string }
  | { kind: 'open' | 'close' | 'repeatCapture'; capture: number }
  | { kind: 'end' }
  /** Lua reports a mistake in a pattern only once a match gets that far. */
  | { kind: 'mistake'; message: string }

export type CaptureKind = 'text' | 'position' | 'unfinished'

export interface Pattern {
  steps: Step[]
  captures: CaptureKind[]
}

const byteSetOf = (test: RegExp): ByteSet =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(test.test(String.fromCharCode(byte))))
const complement = (bytes: ByteSet): ByteSet => bytes.map((member) => 1 - member)

const ANY_BYTE = new Uint8Array(256).fill(1)
const CLASS_TESTS: Partial<Record<string, RegExp>> = {
  a: /[A-Za-z]/,
  c: /[^ -~\x80-\xff]/,
  d: /\d/,
  l: /[a-z]/,
  p: /[!-/:-@[-`{-~]/,
  s: /[ \t-\r]/,
  u: /[A-Z]/,
  w: /[A-Za-z\d]/,
  x: /[A-Fa-f\d]/,
  z: /\0/,
}

const classes = new Map<string, ByteSet>()

/** The bytes of `%a` and the like, if `letter` names a class. A capital names the complement. */
function classOf(letter: string): ByteSet | undefined {
  const small = letter.toLowerCase()
  const test = CLASS_TESTS[small]
  if (test && !classes.has(letter))
    classes.set(letter, letter === small ? byteSetOf(test) : complement(byteSetOf(test)))
  return classes.get(letter)
}

const literals: ByteSet[] = []

function literal(char: string): ByteSet {
  const byte = char.charCodeAt(0)
  return (literals[byte] ??= new Uint8Array(256).fill(1, byte, byte + 1))
}

const escaped = (char: string): ByteSet => classOf(char) ?? literal(char)

const ONCE = { least: 1, most: 1, isLazy: false }
const QUANTIFIERS = new Map([
  ['?', { least: 0, most: 1, isLazy: false }],
  ['*', { least: 0, most: Infinity, isLazy: false }],
  ['+', { least: 1, most: Infinity, isLazy: false }],
  ['-', { least: 0, most: Infinity, isLazy: true }],
])

const mistake = (message: string): Step => ({ kind: 'mistake', message })
const UNCLOSED_SET = mistake("malformed pattern (missing ']')")

class PatternReader {
  private at = 0
  private readonly captures: CaptureKind[] = []

  constructor(private readonly text: string) {}

  read(): Pattern {
    const steps: Step[] = []
    while (this.at < this.text.length && steps.at(-1)?.kind !== 'mistake') steps.push(this.step())
    return { steps, captures: this.captures }
  }

  private take(char: string): boolean {
    if (this.text[this.at] !== char) return false
    this.at++
    return true
  }

  private step(): Step {
    reserve(STEP_BYTES)
    const char = this.text[this.at++]
    if (char === '(') return this.openCapture()
    if (char === ')') return this.closeCapture()
    if (char === '%') return this.escape()
    if (char === '$' && this.at === this.text.length) return { kind: 'end' }
    const bytes = char === '[' ? this.set() : char === '.' ? ANY_BYTE : literal(char)
    return bytes ? this.run(bytes) : UNCLOSED_SET
  }

  private run(bytes: ByteSet): Step {
    const quantifier = QUANTIFIERS.get(this.text[this.at])
    if (quantifier) this.at++
    return { kind: 'run', bytes, ...(quantifier ?? ONCE) }
  }

  private openCapture(): Step {
    if (this.captures.length === MAX_CAPTURES) return mistake('too many captures')
    return { kind: 'open', capture: this.captures.push(this.take(')') ? 'position' : 'unfinished') - 1 }
  }

  private closeCapture(): Step {
    const capture = this.captures.lastIndexOf('unfinished')
    if (capture < 0) return mistake('invalid pattern capture')
    this.captures[capture] = 'text'
    return { kind: 'close', capture }
  }

  private escape(): Step {
    if (this.at === this.text.length) return mistake("malformed pattern (ends with '%')")
    const char = this.text[this.at++]
    if (char === 'b') {
      const [opener, closer] = this.text.slice(this.at, (this.at += 2))
      return closer ? { kind: 'balanced', opener, closer } : mistake('unbalanced pattern')
    }
    if (char === 'f') {
      if (!this.take('[')) return mistake("missing '[' after '%f' in pattern")
      const bytes = this.set()
      return bytes ? { kind: 'frontier', bytes } : UNCLOSED_SET
    }
    if (char < '0' || char > '9') return this.run(escaped(char))
    const capture = Number(char) - 1
    const kind = this.captures[capture] ?? 'unfinished'
    return kind === 'unfinished' ? mistake('invalid capture index') : { kind: 'repeatCapture', capture }
  }

  /** Reads from after a `[`. The first member may be a `]`. */
  private set(): ByteSet | undefined {
    const isNegated = this.take('^')
    const members = /^(?:%.|[^%])(?:%.|[^%\]])*\]/s.exec(this.text.slice(this.at))?.[0]
    if (!members) return undefined
    this.at += members.length
    const bytes = new Uint8Array(256)
    for (const [member, escape, low, high] of members.matchAll(/%(.)|(.)-(.)(?=.)|.(?=.)/gs)) {
      if (escape) escaped(escape).forEach((belongs, byte) => (bytes[byte] |= belongs))
      else bytes.fill(1, (low ?? member).charCodeAt(0), (high ?? member).charCodeAt(0) + 1)
    }
    return isNegated ? complement(bytes) : bytes
  }
}

const cache = new Map<string, Pattern>()

/** A pattern ends at its first NUL. A leading `^` is an ordinary byte here: anchoring is up to the caller. */
export function parsePattern(text: string): Pattern {
  let pattern = cache.get(text)
  if (pattern) return pattern
  pattern = new PatternReader(beforeNul(text)).read()
  if (cache.size === MAX_CACHED_PATTERNS) cache.clear()
  if (text.length <= MAX_CACHED_LENGTH) cache.set(text, pattern)
  return pattern
}
