// Lua 5.1's table functions, none of which consults a table's metatable.
import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { TextBuilder } from '../lua/text'
import { type Results, toStr, typeName, type Work } from '../lua/values'
import { builtins, callingBuiltins } from './library'
import { sort } from './table-sort'

function concat(call: BuiltinCall): string {
  const separator = call.string(2, '')
  const table = call.table(1)
  const first = call.int(3, 1)
  const last = call.int(4, table.length)
  const joined = new TextBuilder()
  for (let index = first; index <= last; index++) {
    const item = table.get(index)
    const text = toStr(item)
    if (text === undefined)
      throw call.error(`invalid value (${typeName(item)}) at index ${index} in table for 'concat'`)
    joined.add(index < last ? text + separator : text)
  }
  return joined.finish()
}

function insert(call: BuiltinCall): Results {
  const table = call.table(1)
  const count = call.args.length
  if (count !== 2 && count !== 3) throw call.error("wrong number of arguments to 'insert'")
  const end = table.length + 1
  const position = count === 3 ? call.int(2) : end
  for (let index = end; index > position; index--) table.set(index, table.get(index - 1))
  table.set(position, call.at(count))
  return []
}

function remove(call: BuiltinCall): Results {
  const table = call.table(1)
  const last = table.length
  const position = call.int(2, last)
  if (position < 1 || position > last) return []
  const removed = table.get(position)
  for (let index = position; index < last; index++) table.set(index, table.get(index + 1))
  table.set(last, undefined)
  return removed
}

function maxn(call: BuiltinCall): number {
  let largest = 0
  for (const [key] of call.table(1).entries()) if (typeof key === 'number' && key > largest) largest = key
  return largest
}

function setn(call: BuiltinCall): never {
  call.table(1)
  throw call.error("'setn' is obsolete")
}

function* foreach(call: BuiltinCall): Work<Results> {
  const table = call.table(1)
  const visit = call.function(2)
  for (const [key, value] of table.entries()) {
    const [result] = yield* call.machine.call(visit, [key, value])
    if (result !== undefined) return result
  }
  return []
}

function* foreachi(call: BuiltinCall): Work<Results> {
  const table = call.table(1)
  const visit = call.function(2)
  for (let index = 1, last = table.length; index <= last; index++) {
    const [result] = yield* call.machine.call(visit, [index, table.get(index)])
    if (result !== undefined) return result
  }
  return []
}

export function tableLibrary(): LuaTable {
  // The order of the members decides the order in which `pairs` finds them.
  const functions = {
    ...builtins({ concat }),
    ...callingBuiltins({ foreach, foreachi }),
    ...builtins({ getn: (call) => call.table(1).length, maxn, insert, remove, setn }),
    ...callingBuiltins({ sort }),
  }
  return LuaTable.from(functions, Object.keys(functions).length)
}
