import { error } from '../../../engine/errors'
import type { Traits } from '../../../engine/traits'
import { beforeNul } from '../../../protocol/bytes'
import type { CommandError } from '../../../protocol/reply'
import { parseDecimal } from '../../../structures/numbers'
import { LONGEST_NUMBER, type Operand, type Operator, OPERATORS } from './operators'
import { Scanner } from './scanner'

export type Token =
  | { readonly kind: 'constant'; readonly value: Operand }
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'operator'; readonly operator: Operator }
  | { readonly kind: '(' }
  | { readonly kind: ')' }
  /** Redis 8.0 knows the word `null`, and leaves it out. */
  | { readonly kind: 'ignored' }

const NUMBER = new RegExp(`-[\\d.eE]{0,${LONGEST_NUMBER - 1}}|[\\d.eE]{1,${LONGEST_NUMBER}}`, 'y')
const REST_OF_NUMBER = /[\d.eE]/
const FIELD = /\.(?:[\w-]+|$)/y
const OPERATOR_CHARACTERS = /[a-zA-Z+\-*%/!()<>=|&]*/y

/** The message shows the text from `position`, or all of it if none is left. */
export const filterError = (text: string, position = 0): CommandError =>
  error(`syntax error in FILTER expression near: ${beforeNul(text.slice(position) || text)}`)

class Tokenizer extends Scanner {
  private last: Token | undefined = undefined

  constructor(
    private readonly expression: string,
    private readonly traits: Traits,
  ) {
    super(beforeNul(expression))
  }

  *tokens(): Iterable<Token> {
    for (this.skipSpaces(); this.next !== ''; this.skipSpaces()) yield (this.last = this.token())
  }

  private token(): Token {
    if (this.accept('(')) return { kind: '(' }
    if (this.accept(')')) return { kind: ')' }
    if (this.next === '.') return { kind: 'field', name: (this.take(FIELD) || this.fail()).slice(1) }
    if (this.accept('[')) return { kind: 'constant', value: this.list() }
    if (this.isAtString) return { kind: 'constant', value: this.string() }
    if (this.isAtNumber) return { kind: 'constant', value: this.number() }
    for (const [spelling, operator] of OPERATORS) if (this.accept(spelling)) return { kind: 'operator', operator }
    if (this.take(OPERATOR_CHARACTERS) !== 'null') this.fail()
    return this.traits.filterHasNull ? { kind: 'constant', value: null } : { kind: 'ignored' }
  }

  private get isAtString(): boolean {
    return this.next === '"' || this.next === "'"
  }

  /** A minus is a sign only where an operand is due. */
  private get isAtNumber(): boolean {
    const expectsOperand = !this.last || this.last.kind === 'operator' || this.last.kind === '('
    const isSigned = expectsOperand && this.next === '-'
    return /\d/.test(this.text.charAt(this.position + Number(isSigned)))
  }

  private number(): number {
    const value = parseDecimal(this.take(NUMBER))
    return value === undefined || REST_OF_NUMBER.test(this.next) ? this.fail() : value
  }

  private string(): string {
    return this.quoted() ?? this.fail()
  }

  /** It holds numbers and strings, and may end in a comma. */
  private list(): Operand[] {
    const items: Operand[] = []
    for (this.skipSpaces(); !this.accept(']'); this.skipSpaces()) {
      if (this.isAtString) items.push(this.string())
      else items.push(/[\d-]/.test(this.next) ? this.number() : this.fail())
      this.skipSpaces()
      if (this.next !== ']' && !this.accept(',')) this.fail()
    }
    return items
  }

  private fail(): never {
    throw filterError(this.expression, this.position)
  }
}

export const tokensOf = (text: string, traits: Traits): Token[] => [...new Tokenizer(text, traits).tokens()]
