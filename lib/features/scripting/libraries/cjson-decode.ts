import { reserve } from '../../../engine/heap'
import { toBytes } from '../../../protocol/bytes'
import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { TextBuilder } from '../lua/text'
import { type LuaError, type LuaValue, NULL_USERDATA, stringToNumber } from '../lua/values'
import { ARRAY_MARK, type JsonSettings } from './cjson-settings'
import { MAX_STACK_VALUES, SCALAR_BYTES } from './library'

// A token is known by the name that Redis's messages give it. A malformed one is known by its fault.
const PUNCTUATION = new Map([
  ['{', 'T_OBJ_BEGIN'],
  ['}', 'T_OBJ_END'],
  ['[', 'T_ARR_BEGIN'],
  [']', 'T_ARR_END'],
  [':', 'T_COLON'],
  [',', 'T_COMMA'],
  ['\0', 'T_END'],
])
const LITERALS: [spelling: string, token: string, value: LuaValue][] = [
  ['true', 'T_BOOLEAN', true],
  ['false', 'T_BOOLEAN', false],
  ['null', 'T_NULL', NULL_USERDATA],
]
const ESCAPES: Record<string, string> = { '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }

const PLAIN_TEXT = /[^"\\\0]*/y
const UNICODE_ESCAPE =
  /\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|\\u(?![dD][89a-fA-F])([\da-fA-F]{4})/y
/** What C's `strtod` takes. */
const NUMBER =
  /[+-]?(?:0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[+-]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan(?:\(\w*\))?)/iy
/** The start of a number that JSON does not allow. */
const INVALID_NUMBER = /\+|-?(?:0[x\d]|inf|nan)/iy

interface OpenTable {
  readonly table: LuaTable
  readonly isArray: boolean
  /** The values that Redis would have on its Lua stack while it reads an item, which limits nesting too. */
  readonly stackHeight: number
  key: LuaValue
}

/** Reads one JSON text, without recursion. */
export class JsonReader {
  private at = 0
  private token = ''
  private tokenStart = 0
  /** Set only if the token is a scalar. */
  private scalar: LuaValue = undefined

  constructor(
    private readonly call: BuiltinCall,
    private readonly settings: JsonSettings,
    private readonly text: string,
  ) {}

  read(): LuaValue {
    const { text } = this
    if (text.length >= 2 && (text[0] === '\0' || text[1] === '\0')) {
      throw this.call.error('JSON parser does not support UTF-16 or UTF-32')
    }
    const open: OpenTable[] = []
    this.advance()
    for (;;) {
      let value = this.scalar
      if (value === undefined) {
        const opened = this.openTable(open)
        if (this.advance() !== (opened.isArray ? 'T_ARR_END' : 'T_OBJ_END')) {
          open.push(opened)
          this.readKey(opened)
          continue
        }
        value = opened.table
      }
      for (; ; open.pop()) {
        const token = this.advance()
        if (open.length === 0) {
          if (token !== 'T_END') throw this.unexpected('the end')
          return value
        }
        const parent = open[open.length - 1]
        reserve(SCALAR_BYTES)
        parent.table.set(parent.key, value)
        if (token === 'T_COMMA') {
          this.advance()
          this.readKey(parent)
          break
        }
        if (token !== (parent.isArray ? 'T_ARR_END' : 'T_OBJ_END')) {
          throw this.unexpected(`comma or ${parent.isArray ? 'array' : 'object'} end`)
        }
        value = parent.table
      }
    }
  }

  private openTable(open: OpenTable[]): OpenTable {
    const isArray = this.token === 'T_ARR_BEGIN'
    if (!isArray && this.token !== 'T_OBJ_BEGIN') throw this.unexpected('value')
    const stackHeight = (open.length > 0 ? open[open.length - 1].stackHeight : 1) + (isArray ? 1 : 2)
    if (open.length >= this.settings.decodeMaxDepth || stackHeight >= MAX_STACK_VALUES) {
      throw this.call.error(`Found too many nested data structures (${open.length + 1}) at character ${this.at}`)
    }
    const table = new LuaTable()
    if (isArray && this.settings.marksDecodedArrays) {
      table.metatable = LuaTable.from({ [ARRAY_MARK]: true })
      table.metatable.isReadonly = true
    }
    return { table, isArray, stackHeight, key: 0 }
  }

  /** Settles the key of the item that starts at this token, and stops at its value. */
  private readKey(parent: OpenTable): void {
    if (parent.isArray) {
      parent.key = (parent.key as number) + 1
      return
    }
    if (this.token !== 'T_STRING') throw this.unexpected('object key string')
    parent.key = this.scalar
    if (this.advance() !== 'T_COLON') throw this.unexpected('colon')
    this.advance()
  }

  private unexpected(expected: string): LuaError {
    return this.call.error(`Expected ${expected} but found ${this.token} at character ${this.tokenStart + 1}`)
  }

  private advance(): string {
    this.scalar = undefined
    return (this.token = this.scan())
  }

  private scan(): string {
    const { text } = this
    let char = text.charAt(this.at)
    while (char === ' ' || char === '\n' || char === '\t' || char === '\r') char = text.charAt(++this.at)
    this.tokenStart = this.at
    if (char === '"') return this.scanString()
    const punctuation = PUNCTUATION.get(char || '\0')
    if (punctuation) {
      this.at++
      return punctuation
    }
    const isNumeric = char === '-' || (char >= '0' && char <= '9')
    if (isNumeric && this.settings.decodesInvalidNumbers) return this.scanNumber()
    if (this.endOf(INVALID_NUMBER) >= 0) {
      if (this.settings.decodesInvalidNumbers) return this.scanNumber()
      return isNumeric ? 'invalid number' : 'invalid token'
    }
    if (isNumeric) return this.scanNumber()
    const literal = LITERALS.find(([spelling]) => text.startsWith(spelling, this.at))
    if (!literal) return 'invalid token'
    this.at += literal[0].length
    this.scalar = literal[2]
    return literal[1]
  }

  /** Where a match that starts here ends, or -1. */
  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.at
    return pattern.test(this.text) ? pattern.lastIndex : -1
  }

  private scanNumber(): string {
    const end = this.endOf(NUMBER)
    if (end < 0) return 'invalid number'
    const numeral = this.text.slice(this.at, (this.at = end))
    const value = Number(numeral)
    this.scalar = Number.isNaN(value) ? stringToNumber(numeral) : value
    return 'T_NUMBER'
  }

  private scanString(): string {
    const { text } = this
    const value = new TextBuilder()
    for (this.at++; ;) {
      value.add(text.slice(this.at, (this.at = this.endOf(PLAIN_TEXT))))
      if (text[this.at] === '"') break
      if (text[this.at] !== '\\') return this.faultHere('unexpected end of string')
      const letter = text.charAt(this.at + 1)
      if (letter === 'u') {
        UNICODE_ESCAPE.lastIndex = this.at
        const match = UNICODE_ESCAPE.exec(text)
        if (!match) return this.faultHere('invalid unicode escape code')
        const units = match[3] ? [match[3]] : [match[1], match[2]]
        value.add(toBytes(String.fromCharCode(...units.map((unit) => parseInt(unit, 16)))))
        this.at += match[0].length
      } else {
        if (!ESCAPES[letter]) return this.faultHere('invalid escape code')
        value.add(ESCAPES[letter])
        this.at += 2
      }
    }
    this.at++
    this.scalar = value.finish()
    return 'T_STRING'
  }

  private faultHere(fault: string): string {
    this.tokenStart = this.at
    return fault
  }
}
