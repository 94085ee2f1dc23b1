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
  ...{ TK_CONCAT: '..', TK_DOTS: '...', TK_EQ: '==', TK_GE: '>=', TK_LE: '<=', TK_NE: '~=' },
  ...{ TK_FLT: '<number>', TK_NAME: '<name>', TK_STRING: '<string>', TK_EOS: '<eof>' },
  // The parser asks for these too. They never occur.
  ...{ TK_INT: '', TK_GOTO: '', TK_IDIV: '', TK_SHL: '', TK_SHR: '', TK_DBCOLON: '', TK_STRAY: '' },
}
for (const word of KEYWORDS.split(' ')) SPELLINGS[`TK_${word.toUpperCase()}`] = word

/** A single character is its own code, and the other tokens follow. */
const FIRST_TOKEN = 256
export const TOKENS: Record<string, number> = {}
const CODES = new Map<string, number>()
Object.keys(SPELLINGS).forEach((name, i) => CODES.set(SPELLINGS[name], (TOKENS[name] = FIRST_TOKEN + i)))

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }
const NEWLINES = /\r\n|\n\r|\r|\n/g
const COMMENT_LINE = /[^\r\n]*/y
const NAME = /\w*/y
/** A quoted string with no escape. */
const PLAIN_STRING = /"[^"\\\r\n]*"|'[^'\\\r\n]*'/y
/** All that Lua takes for one numeral, well formed or not. */
const NUMERAL_TOKEN = /\.?\d[\d.]*(?:[eE][+-]?)?\w*/y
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
  if (token >= FIRST_TOKEN) return Object.values(SPELLINGS)[token - FIRST_TOKEN]
  return token < 32 || token === 127 ? `char(${token})` : String.fromCharCode(token)
}

const token = (code: number, text: string, ts?: string, r?: number): Token => ({
  token: code,
  seminfo: { ts, r },
  text,
})

const isDigit = (char: string): boolean => char >= '0' && char <= '9'
const startsName = (char: string): boolean =>
  (char >= 'a' && char <= 'z') || (char >= 'A' && char <= 'Z') || char === '_'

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
    const first = this.text.charAt(this.at)
    if (first !== '\n' && first !== '\r') return false
    this.at += this.text[this.at + 1] === (first === '\n' ? '\r' : '\n') ? 2 : 1
    this.linenumber++
    return true
  }

  private skipBlank(): void {
    const { text } = this
    while (this.at < text.length) {
      const char = text[this.at]
      if (char === ' ' || char === '\t' || char === '\v' || char === '\f') this.at++
      else if (char === '\n' || char === '\r') this.skipNewline()
      else if (char === '-' && text.startsWith('--', this.at)) this.skipComment()
      else return
    }
  }

  private skipComment(): void {
    this.at += '--'.length
    const bracket = this.match(LONG_BRACKET)
    if (bracket.length > 1 && bracket.endsWith('[')) this.readLong(bracket, 'comment')
    else this.match(COMMENT_LINE)
  }

  private scan(): Token {
    this.skipBlank()
    if (this.at === this.text.length) return token(TOKENS.TK_EOS, '<eof>')
    const char = this.text[this.at]
    if (startsName(char)) {
      const word = this.match(NAME)
      return token(CODES.get(word) ?? TOKENS.TK_NAME, word, word)
    }
    return char === '"' || char === "'" ? this.scanQuoted(char) : this.scanOther(char)
  }

  private scanQuoted(quote: string): Token {
    const plain = this.match(PLAIN_STRING)
    if (plain) return token(TOKENS.TK_STRING, plain, plain.slice(1, -1))
    this.at++
    const value = this.readQuoted(quote)
    return token(TOKENS.TK_STRING, quote + value + quote, value)
  }

  private scanOther(char: string): Token {
    const following = this.text.charAt(this.at + 1)
    if (isDigit(char === '.' ? following : char)) {
      const numeral = this.match(NUMERAL_TOKEN)
      return token(TOKENS.TK_FLT, numeral, undefined, stringToNumber(numeral) ?? this.fail('malformed number', numeral))
    }
    if (char === '[' && (following === '[' || following === '=')) return this.scanLongString()
    if (char === '.' && following === '.') return this.operator(this.text.startsWith('...', this.at) ? '...' : '..')
    if (following === '=' && '=<>~'.includes(char)) return this.operator(char + following)
    this.at++
    // To the parser these three would be the bitwise operators of 5.3.
    const code = char.charCodeAt(0)
    return token(char === '&' || char === '|' || char === '~' ? TOKENS.TK_STRAY : code, spellingOf(code))
  }

  private operator(spelling: string): Token {
    this.at += spelling.length
    return token(CODES.get(spelling)!, spelling)
  }

  private scanLongString(): Token {
    const bracket = this.match(LONG_BRACKET)
    if (!bracket.endsWith('[')) this.fail('invalid long string delimiter', bracket)
    const value = this.readLong(bracket, 'string')
    return token(TOKENS.TK_STRING, bracket + value + bracket.replaceAll('[', ']'), value)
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
