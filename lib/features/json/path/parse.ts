import { unsupported } from '../../../engine/errors'
import { CommandError } from '../../../protocol/reply'
import { MAX_NESTING, MAX_PATH_LENGTH } from '../limits'
import { Float, integerFrom } from '../value/numbers'
import type { Condition, Operand, Operator, Selector } from './syntax'

const NAME = /[^\x00-\x20\x7f.,[\](){}'"*?@<>=!&|+\\]+/y
const INTEGER = /-?\d+/y
const STEP = /0*[1-9]\d*/y
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const OPERATOR = /==|!=|<=|>=|=~|<|>/y
const WORDS = [true, false, null]

const Expected = {
  selector: "'<string>', '*', '[', '.'",
  subscript: "'<string>[,<string>,...]', '<number>', ['start:end:steps'], '*'",
  operand: "'<number>', '<string>', 'true', 'false', 'null', '@', '$'",
}

export class InvalidPath extends CommandError {}

class PathParser {
  /** After the `$`. */
  private at = 1
  private nesting = 0

  constructor(private readonly text: string) {}

  whole(): Selector[] {
    const selectors = this.selectors()
    if (this.at < this.text.length) throw this.fault(Expected.selector)
    return selectors
  }

  private fault(expected: string): CommandError {
    const marked = `${this.text.slice(0, this.at)} ---->>>> ${this.text.slice(this.at)}`.replaceAll('\0', ' ')
    return new InvalidPath(
      `Error occurred on position ${this.at}, "${marked}", expected one of the following: ${expected}.`,
    )
  }

  private skipSpaces(): void {
    while (this.text[this.at] === ' ') this.at++
  }

  private accept(token: string): boolean {
    this.skipSpaces()
    const isNext = this.text.startsWith(token, this.at)
    if (isNext) this.at += token.length
    return isNext
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.fault(`'${token}'`)
  }

  private match(pattern: RegExp): string | undefined {
    this.skipSpaces()
    pattern.lastIndex = this.at
    const found = pattern.exec(this.text)?.[0]
    this.at += found?.length ?? 0
    return found
  }

  private selectors(): Selector[] {
    const selectors: Selector[] = []
    for (;;) {
      if (this.accept('..')) selectors.push({ kind: 'descendants' }, this.afterDot())
      else if (this.accept('.')) selectors.push(this.afterDot())
      else if (this.accept('[')) selectors.push(this.subscript())
      else return selectors
    }
  }

  private afterDot(): Selector {
    if (this.accept('*')) return { kind: 'children' }
    if (this.accept('[')) return this.subscript()
    const name = this.match(NAME)
    if (name === undefined) throw this.fault("'<string>', '*'")
    return { kind: 'names', names: [name] }
  }

  private subscript(): Selector {
    const selector = this.insideBrackets()
    this.expect(']')
    return selector
  }

  private insideBrackets(): Selector {
    if (this.accept('*')) return { kind: 'children' }
    if (this.accept('?')) return { kind: 'filter', condition: this.condition() }
    const name = this.string()
    if (name !== undefined) return { kind: 'names', names: this.list(name, () => this.string(), "'<string>'") }
    const index = this.integer()
    if (this.accept(':')) return this.slice(index ?? 0)
    if (index === undefined) throw this.fault(Expected.subscript)
    return { kind: 'indexes', indexes: this.list(index, () => this.integer(), "'<number>'") }
  }

  private list<T>(first: T, next: () => T | undefined, expected: string): T[] {
    const items = [first]
    while (this.accept(',')) {
      const item = next()
      if (item === undefined) throw this.fault(expected)
      items.push(item)
    }
    return items
  }

  private slice(start: number): Selector {
    const end = this.integer() ?? Infinity
    const step = this.accept(':') ? Number(this.match(STEP) ?? 1) : 1
    return { kind: 'slice', start, end, step }
  }

  private integer(): number | undefined {
    const digits = this.match(INTEGER)
    return digits === undefined ? undefined : Number(digits)
  }

  /** A backslash escapes a quote or another backslash. Before anything else it stays, for regular expressions. */
  private string(): string | undefined {
    const quote = ['"', "'"].find((each) => this.accept(each))
    if (!quote) return undefined
    const start = this.at
    while (this.at < this.text.length && this.text[this.at] !== quote) this.at += this.text[this.at] === '\\' ? 2 : 1
    this.at = Math.min(this.at, this.text.length)
    const body = this.text.slice(start, this.at)
    this.expect(quote)
    return body.replace(/\\([\\"'])/g, '$1')
  }

  private condition(): Condition {
    if (++this.nesting > MAX_NESTING) throw unsupported(`JSON paths that nest more than ${MAX_NESTING} conditions`)
    const condition = this.joined('any', '||', () => this.joined('all', '&&', () => this.test()))
    this.nesting--
    return condition
  }

  private joined(kind: 'any' | 'all', token: string, next: () => Condition): Condition {
    const conditions = [next()]
    while (this.accept(token)) conditions.push(next())
    return conditions.length === 1 ? conditions[0] : { kind, conditions }
  }

  private test(): Condition {
    if (this.accept('(')) {
      const inner = this.condition()
      this.expect(')')
      return inner
    }
    const left = this.operand()
    const operator = this.match(OPERATOR) as Operator | undefined
    return operator ? { kind: 'comparison', left, operator, right: this.operand() } : { kind: 'exists', operand: left }
  }

  private operand(): Operand {
    if (this.accept('@')) return { kind: 'current', selectors: this.selectors() }
    if (this.accept('$')) return { kind: 'root', selectors: this.selectors() }
    const number = this.match(NUMBER)
    if (number)
      return { kind: 'literal', value: /[.e]/i.test(number) ? new Float(Number(number)) : integerFrom(number) }
    const value = this.string() ?? WORDS.find((word) => this.accept(String(word)))
    if (value === undefined) throw this.fault(Expected.operand)
    return { kind: 'literal', value }
  }
}

/** `text` begins with `$`. Throws CommandError. */
export function parseSelectors(text: string): Selector[] {
  if (text.length > MAX_PATH_LENGTH) throw unsupported(`JSON paths of more than ${MAX_PATH_LENGTH} bytes`)
  return new PathParser(text).whole()
}
