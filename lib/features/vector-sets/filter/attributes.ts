// Finds a field in an element's attributes. Redis never checks that they are JSON: it reads as far as the field, passes
// lightly over what comes before, and knows only some of the escapes. JSON.parse would give other answers.
import { parseDecimal } from '../../../structures/numbers'
import type { Operand } from './operators'
import { Scanner } from './scanner'

const DEEPEST_LIST = 1000
const NUMBER = /[\d+\-.eE]*/y
const WORD = /(?:true|false|null)(?=[ \t-\r,\]}]|$)/y
const WORDS: Readonly<Record<string, Operand>> = { true: 1, false: 0, null: null }
const ESCAPES: Readonly<Partial<Record<string, string>>> = { n: '\n', r: '\r', t: '\t' }

/** Each method gives undefined or false for text that it cannot read. */
class AttributeReader extends Scanner {
  field(name: string): Operand | undefined {
    if (!this.acceptMark('{')) return undefined
    do {
      const found = this.next === '"' ? this.quoted() : undefined
      if (found === undefined || !this.acceptMark(':')) return undefined
      if (found === name) return this.value(0)
    } while (this.skipValue() && this.acceptMark(','))
    return undefined
  }

  /** Consumes a mark with the spaces around it. */
  private acceptMark(mark: string): boolean {
    this.skipSpaces()
    if (!this.accept(mark)) return false
    this.skipSpaces()
    return true
  }

  /** An object is no operand. */
  private value(depth: number): Operand | undefined {
    if (this.next === '"') return this.quoted()?.replace(/\\(.)/gs, (_, letter: string) => ESCAPES[letter] ?? letter)
    if (this.acceptMark('[')) return depth < DEEPEST_LIST ? this.list(depth + 1) : undefined
    if (/[\d+-]/.test(this.next)) return parseDecimal(this.take(NUMBER))
    return WORDS[this.take(WORD)]
  }

  private list(depth: number): Operand[] | undefined {
    const items: Operand[] = []
    if (this.accept(']')) return items
    do {
      const item = this.value(depth)
      if (item === undefined) return undefined
      items.push(item)
    } while (this.acceptMark(','))
    return this.accept(']') ? items : undefined
  }

  private skipValue(): boolean {
    if (this.next === '"') return this.quoted() !== undefined
    if (this.next === '[') return this.skipBrackets('[', ']')
    if (this.next === '{') return this.skipBrackets('{', '}')
    return (this.take(WORD) || this.take(NUMBER)) !== ''
  }

  private skipBrackets(open: string, close: string): boolean {
    let depth = 0
    do {
      const { next } = this
      if (next === '"') this.quoted()
      else this.position++
      if (next === open) depth++
      if (next === close) depth--
    } while (depth > 0 && this.next !== '')
    return depth === 0
  }
}

export const fieldOf = (attributes: string, name: string): Operand | undefined =>
  new AttributeReader(attributes).field(name)
