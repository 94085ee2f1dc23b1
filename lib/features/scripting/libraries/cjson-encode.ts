import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { reserveForReading, TextBuilder } from '../lua/text'
import { isTruthy, type LuaValue, NULL_USERDATA, numberToString, typeName } from '../lua/values'
import { ARRAY_MARK, type JsonSettings } from './cjson-settings'
import { MAX_STACK_VALUES } from './library'

/** All but the printable ASCII that needs no escape, and the bytes above it. */
const ESCAPED = /[^ !#-.0-[\]-~\x80-\xff]/

/** JavaScript's escapes, and two more. */
const escapeAll = (text: string): string =>
  JSON.stringify(text).slice(1, -1).split('/').join('\\/').split('\x7f').join('\\u007f')

function quote(text: string): string {
  reserveForReading(text)
  if (!ESCAPED.test(text)) return `"${text}"`
  const escaped = new TextBuilder()
  escaped.addChanged(text, escapeAll)
  return `"${escaped.finish()}"`
}

interface OpenTable {
  readonly table: LuaTable
  readonly isArray: boolean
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

const isIndex = (key: LuaValue): key is number => typeof key === 'number' && key >= 1 && Math.floor(key) === key

/** The highest index, among those that follow the last one of 2^31 or more. */
function reachOf(indexes: readonly number[]): number {
  let reach = 0
  for (let i = indexes.length - 1; i >= 0 && indexes[i] < 2 ** 31; i--) reach = Math.max(reach, indexes[i])
  return reach
}

/**
 * Zero if the table is to be written as an object. The rule is Lua CJSON's, which NOTICE credits: a table whose keys
 * are all whole numbers from 1 is an array as long as they reach, with null in the gaps. It is too sparse if a ratio
 * is set, and that length is over both the safe length and the ratio times the number of keys, in 32 bits.
 */
function arrayLengthOf(call: BuiltinCall, settings: JsonSettings, table: LuaTable): number {
  const keys = table.keyList()
  if (!keys.every(isIndex)) return 0
  const length = reachOf(keys)
  const { sparseRatio, sparseSafeLength, convertsSparseArrays } = settings
  const isTooSparse = sparseRatio > 0 && length > Math.max(sparseSafeLength, Math.imul(keys.length, sparseRatio))
  if (isTooSparse && !convertsSparseArrays) throw call.error('Cannot serialise table: excessively sparse array')
  return isTooSparse ? 0 : length
}

/** Without recursion, since scripts can raise the limit on depth beyond JavaScript's stack. */
export function encodeJson(call: BuiltinCall, settings: JsonSettings, root: LuaValue): string {
  const open: OpenTable[] = []
  const json = new TextBuilder()
  for (let value = root; ;) {
    if (value instanceof LuaTable) {
      const height = open.length > 0 ? open[open.length - 1].stackHeight : 1
      if (open.length >= settings.encodeMaxDepth || height + 3 > MAX_STACK_VALUES) {
        throw call.error(`Cannot serialise, excessive nesting (${open.length + 1})`)
      }
      const isMarked = settings.knowsArrayMark && isTruthy(value.metatable?.get(ARRAY_MARK))
      const arrayLength = isMarked ? value.length : arrayLengthOf(call, settings, value)
      const isArray = isMarked || arrayLength > 0
      open.push({
        table: value,
        isArray,
        arrayLength,
        stackHeight: height + (isArray ? 1 : 2),
        written: 0,
        key: undefined,
      })
      json.add(isArray ? '[' : '{')
    } else json.add(encodeScalar(call, settings, value))

    for (; ; open.pop()) {
      if (open.length === 0) return json.finish()
      const parent = open[open.length - 1]
      const separator = parent.written++ > 0 ? ',' : ''
      if (parent.written <= parent.arrayLength) {
        json.add(separator)
        value = parent.table.get(parent.written)
        break
      }
      const entry = parent.isArray ? undefined : parent.table.next(parent.key)
      if (entry) {
        parent.key = entry[0]
        json.add(`${separator}${encodeKey(call, settings, entry[0])}:`)
        value = entry[1]
        break
      }
      json.add(parent.isArray ? ']' : '}')
    }
  }
}
