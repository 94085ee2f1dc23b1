import { reserve } from '../../../engine/heap'
import { toBuffer, toBytes } from '../../../protocol/bytes'
import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { solid, TextBuilder } from '../lua/text'
import { Closure } from '../lua/values'
import { builtins, callingBuiltins, MAX_STACK_VALUES } from './library'
import { format } from './string-format'
import { find, fromStart, gmatch, gsub, match } from './string-search'

const NON_ASCII = /[\x80-\xff]/

const slice = (text: string, first: number, last: number): string => text.slice(Math.max(first, 1) - 1, last)

/** Only ASCII letters have a case. */
function changeCase(text: string, change: (ascii: string) => string): string {
  reserve(text.length)
  if (!NON_ASCII.test(text)) return change(text)
  const changed = new TextBuilder()
  changed.addChanged(text, (part) => part.replace(/[A-Za-z]+/g, change))
  return changed.finish()
}

function reverse(call: BuiltinCall): string {
  const text = call.string(1)
  reserve(text.length)
  return toBytes(toBuffer(text).reverse())
}

function byte(call: BuiltinCall): number[] {
  const text = call.string(1)
  const first = fromStart(call.long(2, 1), text)
  const part = slice(text, first, fromStart(call.long(3, first), text))
  if (part.length + call.args.length > MAX_STACK_VALUES) throw call.error('stack overflow (string slice too long)')
  const bytes: number[] = []
  for (let at = 0; at < part.length; at++) bytes.push(part.charCodeAt(at))
  return bytes
}

function char(call: BuiltinCall): string {
  const text = new TextBuilder()
  for (let n = 1; n <= call.args.length; n++) {
    const code = call.int(n)
    if (code < 0 || code > 0xff) throw call.badArgument(n, 'invalid value')
    text.add(String.fromCharCode(code))
  }
  return text.finish()
}

/** A binary chunk that tells functions apart but is not Lua's bytecode. As in Redis, nothing can load it. */
function dump(call: BuiltinCall): string {
  const target = call.function(1)
  if (!(target instanceof Closure)) throw call.error('unable to dump given function')
  return solid('\x1bLuaQ' + JSON.stringify(target.prototype))
}

function sub(call: BuiltinCall): string {
  const text = call.string(1)
  return slice(text, fromStart(call.long(2), text), fromStart(call.long(3, -1), text))
}

export function stringLibrary(): LuaTable {
  // The order of the members decides the order in which `pairs` finds them.
  const functions = {
    ...builtins({ byte, char, dump, find, format, gfind: gmatch, gmatch }),
    ...callingBuiltins({ gsub }),
    ...builtins({
      len: (call) => call.string(1).length,
      lower: (call) => changeCase(call.string(1), (ascii) => ascii.toLowerCase()),
      match,
      // Past JavaScript's longest string, `repeat` throws at once, and the script sees "not enough memory".
      rep: (call) => solid(call.string(1).repeat(Math.max(call.int(2), 0))),
      reverse,
      sub,
      upper: (call) => changeCase(call.string(1), (ascii) => ascii.toUpperCase()),
    }),
  }
  functions.gfind = functions.gmatch
  return LuaTable.from(functions, Object.keys(functions).length)
}
