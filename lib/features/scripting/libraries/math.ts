import { RADIANS_PER_DEGREE } from '../../../structures/numbers'
import type { BuiltinCall } from '../lua/frames'
import { power } from '../lua/metamethods'
import { LuaTable } from '../lua/table'
import { builtins } from './library'
import { random, type RandomSequence } from './math-random'

const SMALLEST_NORMAL = 2 ** -1022
/** Scaling by this many bits takes any fraction to zero or to infinity. */
const SATURATING_EXPONENT = 1100

type NumberFunction = (call: BuiltinCall) => number

const bits = new DataView(new ArrayBuffer(8))

function unary(calculate: (x: number) => number): NumberFunction {
  return (call) => calculate(call.number(1))
}

/** When both arguments are bad, Redis names the second. */
function binary(calculate: (x: number, y: number) => number, readSecond: 'number' | 'int' = 'number'): NumberFunction {
  return (call) => {
    const y = call[readSecond](2)
    return calculate(call.number(1), y)
  }
}

/** Unlike with `Math.max`, a NaN wins only if it comes first, and the two zeros are equal. */
function extreme(beats: (challenger: number, best: number) => boolean): NumberFunction {
  return (call) => {
    let best = call.number(1)
    for (let n = 2; n <= call.args.length; n++) {
      const challenger = call.number(n)
      if (beats(challenger, best)) best = challenger
    }
    return best
  }
}

function frexp(value: number): [fraction: number, exponent: number] {
  if (value === 0 || !Number.isFinite(value)) return [value, 0]
  const boost = Math.abs(value) < SMALLEST_NORMAL ? 64 : 0
  bits.setFloat64(0, value * 2 ** boost)
  const head = bits.getUint16(0)
  bits.setUint16(0, (head & 0x800f) | (1022 << 4))
  return [bits.getFloat64(0), ((head >> 4) & 0x7ff) - 1022 - boost]
}

/** Scales in two steps, of which only the second can round. */
function ldexp(value: number, shift: number): number {
  const [fraction, exponent] = frexp(value)
  const total = Math.min(Math.max(exponent + shift, -SATURATING_EXPONENT), SATURATING_EXPONENT)
  const half = total >> 1
  return fraction * 2 ** half * 2 ** (total - half)
}

function modf(value: number): [whole: number, fraction: number] {
  return [Math.trunc(value), Math.abs(value) === Infinity ? 1 / value : value % 1]
}

export function mathLibrary(sequence: RandomSequence): LuaTable {
  // The order of the members decides the order in which `pairs` finds them.
  const functions = builtins({
    abs: unary(Math.abs),
    acos: unary(Math.acos),
    asin: unary(Math.asin),
    atan2: binary(Math.atan2),
    atan: unary(Math.atan),
    ceil: unary(Math.ceil),
    cosh: unary(Math.cosh),
    cos: unary(Math.cos),
    deg: unary((radians) => radians / RADIANS_PER_DEGREE),
    exp: unary(Math.exp),
    floor: (call) => Math.floor(call.number(1)),
    fmod: binary((x, y) => x % y),
    frexp: (call) => frexp(call.number(1)),
    ldexp: binary(ldexp, 'int'),
    log10: unary(Math.log10),
    log: unary(Math.log),
    max: extreme((challenger, best) => challenger > best),
    min: extreme((challenger, best) => challenger < best),
    modf: (call) => modf(call.number(1)),
    pow: binary(power),
    rad: unary((degrees) => degrees * RADIANS_PER_DEGREE),
    random: (call) => random(call, sequence),
    randomseed(call) {
      sequence.seed(call.int(1))
      return []
    },
    sinh: unary(Math.sinh),
    sin: unary(Math.sin),
    sqrt: unary(Math.sqrt),
    tanh: unary(Math.tanh),
    tan: unary(Math.tan),
  })
  const members = { ...functions, pi: Math.PI, huge: Infinity, mod: functions.fmod }
  return LuaTable.from(members, Object.keys(functions).length)
}
