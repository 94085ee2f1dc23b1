// Lua 5.1's tokens, in the form that fengari's parser reads. Its own lexer knows those of 5.3.
import { reserve } from '../../../engine/heap'
import { beforeNul } from '../../../protocol/bytes'
import { shortSource } from '../lua/bytecode'
import { TextBuilder } from '../lua/text'
import { stringToNumber } from '../lua/values'

/** The source does not compile. The message starts with the chunk's name and the line. */
export class CompileError extends Error {}

const KEYWORDS =
  'and break do else elseif end false for function if in local nil not or repeat return then true until while'
const SPELLINGS: Record<string, string> = {
  ...Object.fromEntries(KEYWORDS.split(' ').map((word) => [`TK_${word.toUpperCase()}`, word])),
  ...{ TK_CONCAT: '..', TK_DOTS: '...', TK_EQ: '==', TK_GE: '>=', TK_LE: '<=', TK_NE: '~=' },
  ...{ TK_FLT: '<number>', TK_NAME: '<name>', TK_STRING: '<string>', TK_EOS: '<eof>' },
  // The parser asks for these too. They never occur.
  ...{ TK_INT: '', TK_GOTO: '', TK_IDIV: '', TK_SHL: '', TK_SHR: '', TK_DBCOLON: '', TK_STRAY: '' },
}

/** A single character is its own code, and the other tokens follow. */
export const TOKENS = Object.fromEntries(Object.keys(SPELLINGS).map((name, i) => [name, 256 + i]))
const CODES = new Map(Object.entries(SPELLINGS).map(([name, spelling]) => [spelling, TOKENS[name]]))

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }
const NEWLINES = /\r\n|\n\r|\r|\n/g
const SPACE = /[ \t\v\f]*/y
const COMMENT_LINE = /[^\r\n]*/y
const NAME = /[A-Za-z_]\w*/y
const NUMBER = /\.?\d[\d.]*(?:[eE][+-]?)?\w*/y
const OPERATOR = /\.\.\.?|[=<>~]=/y
const LONG_BRACKET = /\[=*\[?/y
const DECIMAL_ESCAPE = /\d{1,3}/y
/** About what the code for one token takes in the heap. */
const TOKEN_BYTES = 256

export interface Token {
  readonly token: number
  readonly seminfo: { readonly ts?: string; readonly r?: number }
  /** As a message quotes it. */
  readonly text: string
}

export function spellingOf(token: number): string {
  if (token >= 256) return Object.values(SPELLINGS)[token - 256]
  return token < 32 || token === 127 ? `char(${token})` : String.fromCharCode(token)
}

const token = (code: number, text: string, seminfo: Token['seminfo'] = {}): Token => ({ token: code, seminfo, text })

/** The public fields have the names that the parser uses. */
export class Lexer {
  t = token(TOKENS.TK_EOS, '')
  linenumber = 1
  /** The line of the last token consumed. */
  lastline = 1
  private ahead: Token | undefined = undefined
  private at = 0

  constructor(
    private readonly text: string,
    readonly source: string,
  ) {}

  next(): void {
    reserve(TOKEN_BYTES)
    this.lastline = this.linenumber
    this.t = this.ahead ?? this.scan()
    this.ahead = undefined
  }

  lookahead(): number {
    return (this.ahead = this.scan()).token
  }

  /** An error at the current line, near the text given. */
  fail(message: string, near?: string): never {
    const place = near === undefined ? '' : ` near '${beforeNul(near)}'`
    throw new CompileError(`${shortSource(this.source, 80)}:${this.linenumber}: ${message}${place}`)
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at
    if (!pattern.test(this.text)) return ''
    return this.text.slice(this.at, (this.at = pattern.lastIndex))
  }

  private skipNewline(): boolean {
    const first = this.text[this.at]
    if (first !== '\n' && first !== '\r') return false
    this.at += this.text[this.at + 1] === (first === '\n' ? '\r' : '\n') ? 2 : 1
    this.linenumber++
    return true
  }

  private skipBlank(): void {
    for (;;) {
      this.match(SPACE)
      if (this.skipNewline()) continue
      if (!this.text.startsWith('--', this.at)) return
      this.at += 2
      const bracket = this.match(LONG_BRACKET)
      if (/.\[$/.test(bracket)) this.readLong(bracket, 'comment')
      else this.match(COMMENT_LINE)
    }
  }

  private scan(): Token {
    this.skipBlank()
    if (this.at === this.text.length) return token(TOKENS.TK_EOS, '<eof>')
    const word = this.match(NAME) || this.match(OPERATOR)
    if (word) return token(CODES.get(word) ?? TOKENS.TK_NAME, word, { ts: word })

    const numeral = this.match(NUMBER)
    if (numeral) {
      return token(TOKENS.TK_FLT, numeral, { r: stringToNumber(numeral) ?? this.fail('malformed number', numeral) })
    }
    const bracket = this.match(LONG_BRACKET)
    if (bracket.length > 1) {
      if (!bracket.endsWith('[')) this.fail('invalid long string delimiter', bracket)
      const ts = this.readLong(bracket, 'string')
      return token(TOKENS.TK_STRING, bracket + ts + bracket.replaceAll('[', ']'), { ts })
    }
    const char = bracket || this.text[this.at++]
    if (char === '"' || char === "'") {
      const ts = this.readQuoted(char)
      return token(TOKENS.TK_STRING, char + ts + char, { ts })
    }
    // To the parser these three would be the bitwise operators of 5.3.
    const code = char.charCodeAt(0)
    return token('&|~'.includes(char) ? TOKENS.TK_STRAY : code, spellingOf(code))
  }

  private readLong(opening: string, what: string): string {
    const end = this.text.indexOf(opening.replaceAll('[', ']'), this.at)
    const body = this.text.slice(this.at, end < 0 ? undefined : end)
    this.linenumber += body.match(NEWLINES)?.length ?? 0
    if (end < 0) this.fail(`unfinished long ${what}`, '<eof>')
    this.at = end + opening.length
    return body.replace(NEWLINES, '\n').replace(/^\n/, '')
  }

  private readQuoted(quote: string): string {
    const parts = new TextBuilder()
    const fail = (message: string): never => this.fail(message, quote + parts.finish())
    for (;;) {
      const char = this.text[this.at++]
      if (char === quote) return parts.finish()
      if (char === undefined) this.fail('unfinished string', '<eof>')
      if (char === '\n' || char === '\r') fail('unfinished string')
      if (char !== '\\') parts.add(char)
      else if (this.skipNewline()) parts.add('\n')
      else if (this.at < this.text.length) {
        const digits = this.match(DECIMAL_ESCAPE)
        if (Number(digits) > 255) fail('escape sequence too large')
        const letter = digits ? undefined : this.text[this.at++]
        parts.add(letter ? (ESCAPES[letter] ?? letter) : String.fromCharCode(Number(digits)))
      }
    }
  }
}
