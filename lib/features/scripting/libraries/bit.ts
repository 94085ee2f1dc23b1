import type { BuiltinCall } from '../lua/frames'
import { LuaTable } from '../lua/table'
import { builtins } from './library'

/** Adding this leaves a number, rounded to even, in the low bits of the sum. */
const ROUNDING_BIAS = 2 ** 52 + 2 ** 51
const sum = new DataView(new ArrayBuffer(8))

function bits(call: BuiltinCall, n: number): number {
  sum.setFloat64(0, call.number(n) + ROUNDING_BIAS)
  return sum.getInt32(4)
}

/** After the first, the arguments are read from the last: that decides which bad one is reported. */
function folding(combine: (left: number, right: number) => number): (call: BuiltinCall) => number {
  return (call) => {
    let result = bits(call, 1)
    for (let n = call.args.length; n > 1; n--) result = combine(result, bits(call, n))
    return result
  }
}

function shifting(shift: (value: number, count: number) => number): (call: BuiltinCall) => number {
  return (call) => shift(bits(call, 1), bits(call, 2)) | 0
}

export function bitLibrary(): LuaTable {
  const functions = builtins({
    tobit: (call) => bits(call, 1),
    bnot: (call) => ~bits(call, 1),
    band: folding((left, right) => left & right),
    bor: folding((left, right) => left | right),
    bxor: folding((left, right) => left ^ right),
    lshift: shifting((value, count) => value << count),
    rshift: shifting((value, count) => value >>> count),
    arshift: shifting((value, count) => value >> count),
    rol: shifting((value, count) => (value << count) | (value >>> -count)),
    ror: shifting((value, count) => (value >>> count) | (value << -count)),

    bswap(call) {
      sum.setInt32(0, bits(call, 1))
      return sum.getInt32(0, true)
    },

    tohex(call) {
      const digits = (bits(call, 1) >>> 0).toString(16).padStart(8, '0')
      const width = call.args.length < 2 ? 8 : bits(call, 2)
      return (width < 0 ? digits.toUpperCase() : digits).slice(Math.max(8 - Math.abs(width), 0))
    },
  })
  return LuaTable.from(functions, Object.keys(functions).length)
}
