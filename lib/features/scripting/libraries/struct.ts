// Packs values as C lays them out on x86-64.
import { beforeNul } from '../../../protocol/bytes'
import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { TextBuilder } from '../lua/text'
import { type LuaValue, toLong, toNumber } from '../lua/values'
import { builtins, MAX_STACK_VALUES } from './library'
import { floatBytes, floatFrom } from './struct-floats'

const SIZES: Record<string, number> = { b: 1, B: 1, h: 2, H: 2, i: 4, I: 4, l: 8, L: 8, T: 8, f: 4, d: 8, x: 1, c: 1 }
const INTEGER_OPTIONS = 'bBhHiIlLT'
const MAX_INTEGER_SIZE = 32
const NATIVE_ALIGNMENT = 8

const isPowerOfTwo = (value: number): boolean => value > 0 && (value & (value - 1)) === 0

/**
 * The rule is that of Lua's struct library, which NOTICE credits. A number starts at a multiple of its unit: its size,
 * or the format's alignment if that is less. A unit such as 3 or 6 gives no multiple. Its padding is found within the
 * bits of `unit - 1`: those that the offset lacks, plus one.
 */
function padding(offset: number, unit: number): number {
  if (isPowerOfTwo(unit)) return Math.ceil(offset / unit) * unit - offset
  const bits = unit - 1
  const lacking = bits & ~offset
  return (lacking + 1) & bits
}

/** A cursor over the options of the format in the first argument. */
class Format {
  option = ''
  size = 0
  isBigEndian = false
  private alignment = 1
  private at = 0
  private readonly text: string

  constructor(private readonly call: BuiltinCall) {
    this.text = beforeNul(call.string(1))
  }

  advance(): boolean {
    if (this.at === this.text.length) return false
    const option = (this.option = this.text[this.at++])
    this.size = 'ciI'.includes(option) ? this.readCount(SIZES[option]) : (SIZES[option] ?? 0)
    if (option !== 'c' && this.size > MAX_INTEGER_SIZE) {
      throw this.call.error(`integral size ${this.size} is larger than limit of ${MAX_INTEGER_SIZE}`)
    }
    return true
  }

  /** The bytes to skip before the current option, if it would start at `offset`. */
  paddingAt(offset: number): number {
    const isAligned = this.size > 0 && this.option !== 'c'
    return isAligned ? padding(offset, Math.min(this.size, this.alignment)) : 0
  }

  /** For an option that stands for no value. */
  applySetting(): void {
    const { option, call } = this
    if (option === '<' || option === '>') this.isBigEndian = option === '>'
    else if (option === '!') {
      const alignment = (this.alignment = this.readCount(NATIVE_ALIGNMENT))
      if (!isPowerOfTwo(alignment)) throw call.error(`alignment ${alignment} is not a power of 2`)
    } else if (option !== ' ') throw call.badArgument(1, `invalid format option '${option}'`)
  }

  private readCount(fallback: number): number {
    const start = this.at
    while (this.text[this.at] >= '0' && this.text[this.at] <= '9') this.at++
    const count = this.at === start ? fallback : Number(this.text.slice(start, this.at))
    if (count >= 2 ** 31) throw this.call.error('integral size overflow')
    return count
  }
}

/** The value passes through an unsigned 64-bit integer, so any bytes beyond eight are zero. */
function integerBytes(value: number, { size, isBigEndian }: Format): string {
  let rest = value >= 2 ** 64 ? 0n : BigInt.asUintN(64, BigInt(value >= 2 ** 63 ? value : toLong(value)))
  let bytes = ''
  for (; bytes.length < size; rest >>= 8n) {
    const byte = String.fromCharCode(Number(rest & 255n))
    bytes = isBigEndian ? byte + bytes : bytes + byte
  }
  return bytes
}

function integerFrom(bytes: string, { option, size, isBigEndian }: Format): number {
  let value = 0n
  for (let i = 0; i < size; i++) value = (value << 8n) | BigInt(bytes.charCodeAt(isBigEndian ? i : size - 1 - i))
  value = BigInt.asUintN(64, value)
  if (option < 'a') return Number(value)
  // Beyond eight bytes, the position of the sign bit wraps around.
  const signBits = -1n << BigInt((size * 8 - 1) & 63)
  return Number(BigInt.asIntN(64, value & signBits ? value | signBits : value))
}

function pack(call: BuiltinCall): string {
  const format = new Format(call)
  // Redis reports a missing value as nil.
  call.args.push(undefined)
  const packed = new TextBuilder()
  for (let n = 2; format.advance();) {
    const { option, size } = format
    packed.add('\0'.repeat(format.paddingAt(packed.length)))
    if (INTEGER_OPTIONS.includes(option)) packed.add(integerBytes(call.number(n++), format))
    else if (option === 'f' || option === 'd') packed.add(floatBytes(call.number(n++), size, format.isBigEndian))
    else if (option === 'x') packed.add('\0')
    else if (option === 's') packed.add(call.string(n++) + '\0')
    else if (option === 'c') {
      const text = call.string(n++)
      if (text.length < size) throw call.badArgument(n, 'string too short')
      packed.add(size === 0 ? text : text.slice(0, size))
    } else format.applySetting()
  }
  return packed.finish()
}

function unpack(call: BuiltinCall): LuaValue[] {
  const format = new Format(call)
  const data = call.string(2)
  const start = call.long(3, 1)
  if (start === 0) throw call.badArgument(3, 'offset must be 1 or greater')
  let at = start - 1
  const take = (size: number): string => {
    if (at < 0 || size < 0 || at + size > data.length) throw call.badArgument(2, 'data string too short')
    return data.slice(at, (at += size))
  }

  const values: LuaValue[] = []
  while (format.advance()) {
    const { option, size } = format
    at += format.paddingAt(at)
    const bytes = take(size)
    if (call.args.length + values.length + 2 > MAX_STACK_VALUES) throw call.error('stack overflow (too many results)')
    if (INTEGER_OPTIONS.includes(option)) values.push(integerFrom(bytes, format))
    else if (option === 'f' || option === 'd') values.push(floatFrom(bytes, format.isBigEndian))
    else if (option === 'c' && size > 0) values.push(bytes)
    else if (option === 'c') {
      const length = toNumber(values.pop())
      if (length === undefined) throw call.error("format 'c0' needs a previous size")
      values.push(take(length >= 2 ** 64 ? 0 : toLong(length)))
    } else if (option === 's') {
      const end = data.indexOf('\0', at)
      if (end < 0) throw call.error('unfinished string in data')
      values.push(data.slice(at, end))
      at = end + 1
    } else if (option !== 'x') format.applySetting()
  }
  return [...values, at + 1]
}

function size(call: BuiltinCall): number {
  const format = new Format(call)
  let total = 0
  while (format.advance()) {
    const { option } = format
    if (option === 's') throw call.badArgument(1, "option 's' has no fixed size")
    if (option === 'c' && format.size === 0) throw call.badArgument(1, "option 'c0' has no fixed size")
    total += format.paddingAt(total) + format.size
    if (!/[a-z\d]/i.test(option)) format.applySetting()
  }
  return total
}

export function structLibrary(): LuaTable {
  return LuaTable.from(builtins({ pack, unpack, size }), 3)
}
