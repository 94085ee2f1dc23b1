import { reserve } from '../../../engine/heap'
import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import type { LuaValue } from '../lua/values'
import { MAX_STACK_VALUES, SCALAR_BYTES } from './library'
import { floatFrom } from './struct-floats'

/** A table being filled. A map's keys and values each count as an item. */
interface OpenTable {
  readonly table: LuaTable
  readonly isMap: boolean
  readonly itemCount: number
  itemsRead: number
  key: LuaValue
}

/** Reads MessagePack without recursion. Like Redis, it knows neither the binary nor the extension types. */
export class MessagePackReader {
  private readonly open: OpenTable[] = []
  /** The values that Redis would have on its Lua stack, which is what limits nesting. */
  private stackHeight = 0

  constructor(
    private readonly call: BuiltinCall,
    private readonly data: string,
    public at: number,
  ) {}

  /** The next whole value. `heldValues` counts the call's arguments and its results so far. */
  read(heldValues: number): LuaValue {
    const { open } = this
    this.stackHeight = heldValues
    for (;;) {
      const depth = open.length
      let value = this.readItem()
      if (open.length > depth) continue
      for (;;) {
        if (open.length === 0) return value
        const parent = open[open.length - 1]
        const position = ++parent.itemsRead
        if (!parent.isMap) parent.table.set(position, value)
        else if (position % 2 === 1) {
          parent.key = value
          this.stackHeight++
        } else {
          parent.table.set(parent.key, value)
          this.stackHeight--
        }
        if (position < parent.itemCount) break
        open.pop()
        this.stackHeight -= parent.isMap ? 1 : 2
        value = parent.table
      }
    }
  }

  /** A scalar, or a table that is still empty. */
  private readItem(): LuaValue {
    reserve(SCALAR_BYTES)
    const tag = this.unsigned(1)
    this.checkStack('too many return values at once; use unpack_one or unpack_limit instead.')
    if (tag < 0x80) return tag
    if (tag < 0xa0) return this.openTable(tag & 15, tag < 0x90)
    if (tag < 0xc0) return this.bytes(tag & 31)
    if (tag >= 0xe0) return tag - 256
    switch (tag) {
      case 0xc0:
        return undefined
      case 0xc2:
      case 0xc3:
        return tag === 0xc3
      case 0xca:
      case 0xcb:
        return floatFrom(this.bytes(4 << (tag - 0xca)), true)
      case 0xcc:
      case 0xcd:
      case 0xce:
        return this.unsigned(1 << (tag - 0xcc))
      case 0xd0:
      case 0xd1:
      case 0xd2:
        return this.signed(1 << (tag - 0xd0))
      // Redis reads an unsigned 64-bit integer as signed too.
      case 0xcf:
      case 0xd3:
        return this.signed(4) * 2 ** 32 + this.unsigned(4)
      case 0xd9:
      case 0xda:
      case 0xdb:
        return this.bytes(this.unsigned(1 << (tag - 0xd9)))
      case 0xdc:
      case 0xdd:
      case 0xde:
      case 0xdf:
        return this.openTable(this.unsigned(2 << (tag & 1)), tag >= 0xde)
      default:
        throw this.call.error('Bad data format in input.')
    }
  }

  private openTable(length: number, isMap: boolean): LuaTable {
    const table = isMap ? LuaTable.unplaced() : new LuaTable()
    if (!isMap) this.checkStack('in function mp_decode_to_lua_array', 2)
    if (length === 0) return table
    this.open.push({ table, isMap, itemCount: isMap ? 2 * length : length, itemsRead: 0, key: undefined })
    this.stackHeight += isMap ? 1 : 2
    return table
  }

  private checkStack(reason: string, needed = 1): void {
    if (this.stackHeight + needed > MAX_STACK_VALUES) throw this.call.error(`stack overflow (${reason})`)
  }

  /** Moves past `size` bytes, and gives their start. */
  private claim(size: number): number {
    if (this.at + size > this.data.length) throw this.call.error('Missing bytes in input.')
    return (this.at += size) - size
  }

  private bytes(size: number): string {
    return this.data.slice(this.claim(size), this.at)
  }

  private unsigned(size: number): number {
    let value = 0
    for (let i = this.claim(size); i < this.at; i++) value = value * 256 + this.data.charCodeAt(i)
    return value
  }

  private signed(size: number): number {
    const unusedBits = 32 - 8 * size
    return (this.unsigned(size) << unusedBits) >> unusedBits
  }
}
