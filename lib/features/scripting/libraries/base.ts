import { reserve } from '../../../engine/heap'
import { beforeNul } from '../../../protocol/bytes'
import { compile } from '../compiler/compile'
import { CompileError } from '../compiler/lexer'
import { type BuiltinCall, positionAbove } from '../lua/frames'
import { type Machine, MAX_NESTING } from '../lua/machine'
import { index, metamethod, metatableOf } from '../lua/metamethods'
import { LuaTable } from '../lua/table'
import { TextBuilder } from '../lua/text'
import {
  Builtin,
  describe,
  HANDLER_FAILURE,
  isFunction,
  isTruthy,
  LuaError,
  type LuaValue,
  type Results,
  RuntimeFault,
  toNumber,
  toStr,
  typeName,
  type Work,
} from '../lua/values'
import { builtins, callingBuiltins, MAX_STACK_VALUES } from './library'

/** What an idle Lua state occupies in Redis, in kilobytes. JavaScript's collector offers no figure for one state. */
const IDLE_STATE_KILOBYTES = 32

const next = new Builtin((call) => call.table(1).next(call.at(2)))

const nextItem = new Builtin((call) => {
  const position = call.int(2) + 1
  const value = call.table(1).get(position)
  return value === undefined ? [] : [position, value]
})

function load(text: string, source: string): Results {
  try {
    return compile(text, beforeNul(source))
  } catch (thrown) {
    if (thrown instanceof CompileError) return [undefined, thrown.message]
    throw thrown
  }
}

/** C's `strtoul`: a negative number wraps, and one that is too large saturates. */
function parseInBase(text: string, base: number): number | undefined {
  const prefix = base === 16 ? '(?:0x)?' : ''
  const match = new RegExp(`^[ \\t-\\r]*([+-]?)${prefix}([\\da-z]+)[ \\t-\\r]*$`, 'i').exec(beforeNul(text))
  if (!match) return undefined
  let value = 0n
  for (const char of match[2]) {
    const digit = parseInt(char, base)
    if (Number.isNaN(digit)) return undefined
    if (value < 2n ** 64n) value = value * BigInt(base) + BigInt(digit)
  }
  return value >= 2n ** 64n ? 2 ** 64 : Number(BigInt.asUintN(64, match[1] === '-' ? -value : value))
}

export function* tostring(call: BuiltinCall, value: LuaValue): Work<LuaValue> {
  const handler = metamethod(call.machine, value, '__tostring')
  return handler === undefined ? describe(value) : (yield* call.machine.call(handler, [value]))[0]
}

/** An error in a handler goes to that same handler, until Redis would run out of C stack. */
function* handleError(machine: Machine, handler: LuaValue, value: LuaValue): Work<LuaValue> {
  for (let nesting = machine.nesting; isFunction(handler) && nesting < MAX_NESTING; nesting++) {
    const outcome = yield* machine.protectedCall(handler, [value])
    if (!(outcome instanceof LuaError)) return outcome[0]
    value = outcome.value
    if (value === HANDLER_FAILURE) break
  }
  return HANDLER_FAILURE
}

const plainFunctions = builtins({
  type: (call) => typeName(call.any(1)),
  pairs: (call) => [next, call.table(1), undefined],
  ipairs: (call) => [nextItem, call.table(1), 0],
  rawequal: (call) => call.any(1) === call.any(2),
  rawget: (call) => call.table(1).get(call.any(2)),
  loadstring: (call) => load(call.string(1), call.string(2, call.string(1))),
  gcinfo: () => IDLE_STATE_KILOBYTES,

  rawset(call) {
    call.table(1).set(call.any(2), call.any(3))
    return call.at(1)
  },

  assert(call) {
    if (!isTruthy(call.any(1))) throw call.error(beforeNul(call.string(2, 'assertion failed!')))
    return call.args
  },

  error(call) {
    const level = call.int(2, 1)
    const text = toStr(call.at(1))
    throw new LuaError(text !== undefined && level > 0 ? positionAbove(call, level) + text : call.at(1))
  },

  tonumber(call) {
    const base = call.int(2, 10)
    if (base === 10) return toNumber(call.any(1))
    const text = call.string(1)
    if (base < 2 || base > 36) throw call.badArgument(2, 'base out of range')
    return parseInBase(text, base)
  },

  select(call) {
    const { args } = call
    if (typeof args[0] === 'string' && args[0][0] === '#') return args.length - 1
    const index = call.int(1)
    const start = index < 0 ? args.length + index : index
    if (start < 1) throw call.badArgument(1, 'index out of range')
    return args.slice(start)
  },

  unpack(call) {
    const table = call.table(1)
    const first = call.int(2, 1)
    const last = call.int(3, table.length)
    if (last - first + 1 + call.args.length > MAX_STACK_VALUES) throw call.error('too many results to unpack')
    const values: LuaValue[] = []
    for (let index = first; index <= last; index++) values.push(table.get(index))
    return values
  },

  getmetatable(call) {
    const metatable = metatableOf(call.machine, call.any(1))
    return metatable?.get('__metatable') ?? metatable
  },

  setmetatable(call) {
    const table = call.table(1)
    const metatable = call.at(2)
    if (call.args.length < 2 || !(metatable === undefined || metatable instanceof LuaTable)) {
      throw call.badArgument(2, 'nil or table expected')
    }
    if (table.metatable?.get('__metatable') !== undefined) throw call.error('cannot change a protected metatable')
    if (table.isReadonly) throw new RuntimeFault('Attempt to modify a readonly table')
    table.metatable = metatable
    return table
  },

  collectgarbage(call) {
    const option = call.string(1, 'collect')
    call.int(2, 0)
    if (option === 'count') return IDLE_STATE_KILOBYTES
    if (option === 'step') return true
    if (option === 'setpause' || option === 'setstepmul') return 200
    if (option === 'collect' || option === 'stop' || option === 'restart') return 0
    throw call.badArgument(1, `invalid option '${option}'`)
  },
})

const callingFunctions = callingBuiltins({
  tostring: (call) => tostring(call, call.any(1)),

  *pcall(call) {
    // Given nothing, Redis's pcall calls its own first result.
    const outcome = yield* call.machine.protectedCall(call.args.length > 0 ? call.at(1) : true, call.args.slice(1))
    if (!(outcome instanceof LuaError)) return [true, ...outcome]
    if (!(outcome.value instanceof LuaTable)) return [false, outcome.value]
    // It gives the text of an error reply in place of its table, and any other `err` after the table.
    const err = yield* index(call.machine, outcome.value, 'err')
    return toStr(err) === undefined ? [false, outcome.value, err] : [false, err]
  },

  *xpcall(call) {
    const { machine } = call
    const handler = call.any(2)
    const outcome = yield* machine.protectedCall(call.at(1), [], (value) => handleError(machine, handler, value))
    return outcome instanceof LuaError ? [false, outcome.value] : [true, ...outcome]
  },

  *load(call) {
    const source = call.string(2, '=(load)')
    const reader = call.function(1)
    const text = new TextBuilder()
    for (;;) {
      const outcome = yield* call.machine.protectedCall(reader, [])
      if (outcome instanceof LuaError) return [undefined, outcome.value]
      const piece = toStr(outcome[0] ?? '')
      if (piece === undefined) return [undefined, call.error('reader function must return a string').value]
      if (piece === '') return load(text.finish(), source)
      reserve(piece.length)
      text.add(piece)
    }
  },
})

/** The globals of Lua's base library that Redis keeps. */
export const baseGlobals: Record<string, LuaValue> = {
  ...plainFunctions,
  ...callingFunctions,
  next,
  _VERSION: 'Lua 5.1',
}
