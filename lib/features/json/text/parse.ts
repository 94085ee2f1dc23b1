import { toBytes } from '../../../protocol/bytes'
import { CommandError } from '../../../protocol/reply'
import { MAX_VALUE_DEPTH, type Reserve } from '../limits'
import { EMPTY_ARRAY, EMPTY_OBJECT, type Json, JsonArray, JsonObject } from '../value/json'
import { Float, integerFrom, type JsonNumber } from '../value/numbers'

export interface ParseOptions {
  maxDepth?: number
  /** Stops after the first value, as Redis does with one that it is to store. */
  ignoresRest?: boolean
  reserve?: Reserve
}

/** About what one value takes in the heap. */
const VALUE_BYTES = 96
const ESCAPES = new Map(Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }))
const PLAIN_RUN = /[^"\\\x00-\x1f]*/y

const isDigit = (char: string | undefined): boolean => char !== undefined && char >= '0' && char <= '9'

class Parser {
  private at = 0
  private depthLeft: number

  constructor(
    private readonly text: string,
    private readonly options: ParseOptions,
  ) {
    this.depthLeft = options.maxDepth ?? MAX_VALUE_DEPTH
  }

  whole(): Json {
    const value = this.value()
    if (!this.options.ignoresRest && this.peek() !== undefined) throw this.fault('trailing characters')
    return value
  }

  /** Blames the character that is next. Redis's messages have no error code. */
  private fault(reason: string): CommandError {
    const end = Math.min(this.at + 1, this.text.length)
    let line = 1
    let lineStart = 0
    for (let i = this.text.indexOf('\n'); i >= 0 && i < end; i = this.text.indexOf('\n', i + 1)) {
      line++
      lineStart = i + 1
    }
    return new CommandError(`${reason} at line ${line} column ${end - lineStart}`)
  }

  private faultBehind(reason: string): CommandError {
    this.at--
    return this.fault(reason)
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    let char = this.text[this.at]
    while (char === ' ' || char === '\n' || char === '\t' || char === '\r') char = this.text[++this.at]
    return char
  }

  private peekWithin(what: string): string {
    const char = this.peek()
    if (char === undefined) throw this.fault(`EOF while parsing ${what}`)
    return char
  }

  private value(): Json {
    this.options.reserve?.(VALUE_BYTES)
    const char = this.peekWithin('a value')
    if (char === '"') return this.string()
    if (char === '-' || isDigit(char)) return this.number()
    if (char === 't') return this.word(true)
    if (char === 'f') return this.word(false)
    if (char === 'n') return this.word(null)
    if (char !== '[' && char !== '{') throw this.fault('expected value')
    if (this.depthLeft-- === 0) throw this.fault('recursion limit exceeded')
    this.at++
    const container = char === '[' ? this.array() : this.object()
    this.at++
    this.depthLeft++
    return container
  }

  private word(value: boolean | null): Json {
    for (const letter of String(value)) {
      if (this.at === this.text.length) throw this.fault('EOF while parsing a value')
      if (this.text[this.at] !== letter) throw this.fault('expected ident')
      this.at++
    }
    return value
  }

  /** Passes a comma, or stops at `close`. */
  private hasAnother(close: string, what: string): boolean {
    const char = this.peekWithin(what)
    if (char === close) return false
    if (char !== ',') throw this.fault(`expected \`,\` or \`${close}\``)
    this.at++
    if (this.peekWithin('a value') === close) throw this.fault('trailing comma')
    return true
  }

  private array(): JsonArray {
    if (this.peekWithin('a list') === ']') return EMPTY_ARRAY
    const items = [this.value()]
    while (this.hasAnother(']', 'a list')) items.push(this.value())
    return JsonArray.of(items)
  }

  private object(): JsonObject {
    if (this.peekWithin('an object') === '}') return EMPTY_OBJECT
    const members = new Map<string, Json>()
    do {
      if (this.peek() !== '"') throw this.fault('key must be a string')
      const name = this.string()
      if (this.peekWithin('an object') !== ':') throw this.fault('expected `:`')
      this.at++
      members.set(name, this.value())
    } while (this.hasAnother('}', 'an object'))
    return JsonObject.of(members)
  }

  private digits(): void {
    if (this.at === this.text.length) throw this.fault('EOF while parsing a value')
    if (!isDigit(this.text[this.at])) throw this.fault('invalid number')
    while (isDigit(this.text[this.at])) this.at++
  }

  private accept(choices: string): boolean {
    const isNext = this.at < this.text.length && choices.includes(this.text[this.at])
    if (isNext) this.at++
    return isNext
  }

  private number(): JsonNumber {
    const start = this.at
    this.accept('-')
    if (!this.accept('0')) this.digits()
    else if (isDigit(this.text[this.at])) throw this.fault('invalid number')
    const integerEnd = this.at
    if (this.accept('.')) this.digits()
    if (this.accept('eE')) {
      this.accept('+-')
      this.digits()
    }
    const text = this.text.slice(start, this.at)
    const number = this.at === integerEnd ? integerFrom(text) : new Float(Number(text))
    if (number instanceof Float && !Number.isFinite(number.value)) throw this.faultBehind('number out of range')
    return number
  }

  private nextInString(): string {
    if (this.at === this.text.length) throw this.fault('EOF while parsing a string')
    return this.text[this.at++]
  }

  private string(): string {
    let bytes = ''
    this.at++
    for (;;) {
      PLAIN_RUN.lastIndex = this.at
      PLAIN_RUN.test(this.text)
      bytes += this.text.slice(this.at, PLAIN_RUN.lastIndex)
      this.at = PLAIN_RUN.lastIndex
      const char = this.nextInString()
      if (char === '"') return bytes
      if (char !== '\\') throw this.faultBehind('control character (\\u0000-\\u001F) found while parsing a string')
      this.options.reserve?.(VALUE_BYTES)
      bytes += this.escape()
    }
  }

  private escape(): string {
    const char = this.nextInString()
    if (char === 'u') return toBytes(this.unicodeEscape())
    const meant = ESCAPES.get(char)
    if (meant === undefined) throw this.faultBehind('invalid escape')
    return meant
  }

  private codeUnit(): number {
    const hex = this.nextInString() + this.nextInString() + this.nextInString() + this.nextInString()
    if (!/^[\da-f]{4}$/i.test(hex)) throw this.faultBehind('invalid escape')
    return parseInt(hex, 16)
  }

  private unicodeEscape(): string {
    const first = this.codeUnit()
    if (first < 0xd800 || first > 0xdfff) return String.fromCharCode(first)
    if (first > 0xdbff) throw this.faultBehind('lone leading surrogate in hex escape')
    if (this.nextInString() !== '\\' || this.nextInString() !== 'u') {
      throw this.faultBehind('unexpected end of hex escape')
    }
    const second = this.codeUnit()
    if (second < 0xdc00 || second > 0xdfff) throw this.faultBehind('lone leading surrogate in hex escape')
    return String.fromCharCode(first, second)
  }
}

/** `text` is UTF-8 bytes. Throws CommandError. */
export const parseJson = (text: string, options: ParseOptions = {}): Json => new Parser(text, options).whole()
