import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { type LuaValue, NULL_USERDATA, numberToString, typeName } from '../lua/values'
import type { JsonSettings } from './cjson-settings'
import { MAX_STACK_VALUES } from './library'

/** All but the printable ASCII that needs no escape, and the bytes above it. */
const ESCAPED = /[^ !#-.0-[\]-~\x80-\xff]/
const ALL_ESCAPED = new RegExp(ESCAPED, 'g')
const SPECIAL_ESCAPES: Record<string, string> = { '/': '\\/', '\x7f': '\\u007f' }

const escape = (char: string): string => SPECIAL_ESCAPES[char] ?? JSON.stringify(char).slice(1, -1)
const quote = (text: string): string => `"${ESCAPED.test(text) ? text.replace(ALL_ESCAPED, escape) : text}"`

interface OpenTable {
  readonly table: LuaTable
  /** Zero for an object. */
  readonly arrayLength: number
  /** The values that Redis would have on its Lua stack while it writes an item, which limits nesting too. */
  readonly stackHeight: number
  written: number
  key: LuaValue
}

function encodeNumber(call: BuiltinCall, settings: JsonSettings, value: number): string {
  if (!Number.isFinite(value)) {
    if (!settings.encodesInvalidNumbers) throw call.error('Cannot serialise number: must not be NaN or Inf')
    if (settings.encodesInvalidNumbers === 'null') return 'null'
    if (Number.isNaN(value)) return 'nan'
  }
  return numberToString(value, settings.numberPrecision)
}

function encodeScalar(call: BuiltinCall, settings: JsonSettings, value: LuaValue): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'number') return encodeNumber(call, settings, value)
  if (typeof value === 'boolean') return String(value)
  if (value === undefined || value === NULL_USERDATA) return 'null'
  throw call.error(`Cannot serialise ${typeName(value)}: type not supported`)
}

function encodeKey(call: BuiltinCall, settings: JsonSettings, key: LuaValue): string {
  if (typeof key === 'string') return quote(key)
  if (typeof key === 'number') return `"${encodeNumber(call, settings, key)}"`
  throw call.error(`Cannot serialise ${typeName(key)}: table key must be a number or string`)
}

/** Zero if the table is to be written as an object. */
function arrayLengthOf(call: BuiltinCall, settings: JsonSettings, table: LuaTable): number {
  let count = 0
  let highest = 0
  for (let entry = table.next(undefined); entry; entry = table.next(entry[0])) {
    const key = entry[0]
    if (typeof key !== 'number' || key < 1 || Math.floor(key) !== key) return 0
    // Redis keeps the highest index in a C int, and forgets it when one does not fit.
    if (key > highest) highest = key < 2 ** 31 ? key : 0
    count++
  }
  const { sparseRatio, sparseSafeLength } = settings
  if (sparseRatio === 0 || highest <= Math.imul(count, sparseRatio) || highest <= sparseSafeLength) return highest
  if (settings.convertsSparseArrays) return 0
  throw call.error('Cannot serialise table: excessively sparse array')
}

/** Without recursion, since scripts can raise the limit on depth beyond JavaScript's stack. */
export function encodeJson(call: BuiltinCall, settings: JsonSettings, root: LuaValue): string {
  const open: OpenTable[] = []
  let json = ''
  for (let value = root; ;) {
    if (value instanceof LuaTable) {
      const height = open.length > 0 ? open[open.length - 1].stackHeight : 1
      if (open.length >= settings.encodeMaxDepth || height + 3 > MAX_STACK_VALUES) {
        throw call.error(`Cannot serialise, excessive nesting (${open.length + 1})`)
      }
      const arrayLength = arrayLengthOf(call, settings, value)
      open.push({ table: value, arrayLength, stackHeight: height + (arrayLength ? 1 : 2), written: 0, key: undefined })
      json += arrayLength ? '[' : '{'
    } else json += encodeScalar(call, settings, value)

    for (; ; open.pop()) {
      if (open.length === 0) return json
      const parent = open[open.length - 1]
      const separator = parent.written++ > 0 ? ',' : ''
      if (parent.written <= parent.arrayLength) {
        json += separator
        value = parent.table.get(parent.written)
        break
      }
      const entry = parent.arrayLength ? undefined : parent.table.next(parent.key)
      if (entry) {
        parent.key = entry[0]
        json += `${separator}${encodeKey(call, settings, entry[0])}:`
        value = entry[1]
        break
      }
      json += parent.arrayLength ? ']' : '}'
    }
  }
}
