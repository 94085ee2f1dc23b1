import { LuaTable } from '../lua/table'
import { isIndexUpTo } from '../lua/table-layout'
import type { TextBuilder } from '../lua/text'
import type { LuaValue } from '../lua/values'
import { floatBytes } from './struct-floats'

/** A table inside this many others is packed as nil, which also ends a cycle. */
const MAX_PACKED_DEPTH = 16

const byte = String.fromCharCode
const twoBytes = (value: number): string => byte((value >> 8) & 255, value & 255)
const fourBytes = (value: number): string => twoBytes(value >> 16) + twoBytes(value)
const eightBytes = (value: number): string => fourBytes(Math.floor(value / 2 ** 32)) + fourBytes(value)

function encodeNumber(value: number): string {
  if (!Number.isInteger(value) || value >= 2 ** 63 || value < -(2 ** 63)) {
    return Math.fround(value) === value ? '\xca' + floatBytes(value, 4, true) : '\xcb' + floatBytes(value, 8, true)
  }
  if (value >= -32 && value < 128) return byte(value & 255)
  if (value > 0) {
    if (value < 2 ** 8) return byte(0xcc, value)
    if (value < 2 ** 16) return '\xcd' + twoBytes(value)
    return value < 2 ** 32 ? '\xce' + fourBytes(value) : '\xcf' + eightBytes(value)
  }
  if (value >= -(2 ** 7)) return byte(0xd0, value & 255)
  if (value >= -(2 ** 15)) return '\xd1' + twoBytes(value)
  return value >= -(2 ** 31) ? '\xd2' + fourBytes(value) : '\xd3' + eightBytes(value)
}

/** `tag` is that of the 16-bit form. The 32-bit form has the next. */
function longHeader(tag: number, length: number): string {
  return length < 2 ** 16 ? byte(tag) + twoBytes(length) : byte(tag + 1) + fourBytes(length)
}

function stringHeader(length: number): string {
  if (length < 32) return byte(0xa0 | length)
  return length < 256 ? byte(0xd9, length) : longHeader(0xda, length)
}

/** A table is an array if its keys are exactly 1 to n. */
function writeTable(packed: TextBuilder, table: LuaTable, nesting: number): void {
  const keys = table.keyList()
  const count = keys.length
  if (keys.every((key) => isIndexUpTo(key, count))) {
    packed.add(count < 16 ? byte(0x90 | count) : longHeader(0xdc, count))
    for (let index = 1; index <= count; index++) writeMessagePack(packed, table.get(index), nesting)
    return
  }
  packed.add(count < 16 ? byte(0x80 | count) : longHeader(0xde, count))
  for (const key of keys) {
    writeMessagePack(packed, key, nesting)
    writeMessagePack(packed, table.get(key), nesting)
  }
}

/** What MessagePack cannot hold becomes nil. */
export function writeMessagePack(packed: TextBuilder, value: LuaValue, nesting = 0): void {
  if (typeof value === 'string') packed.add(stringHeader(value.length) + value)
  else if (typeof value === 'number') packed.add(encodeNumber(value))
  else if (typeof value === 'boolean') packed.add(value ? '\xc3' : '\xc2')
  else if (value instanceof LuaTable && nesting < MAX_PACKED_DEPTH) writeTable(packed, value, nesting + 1)
  else packed.add('\xc0')
}
