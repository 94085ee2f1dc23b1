import { beforeNul } from '../../../protocol/bytes'
import { formatGeneral } from '../../../structures/printf'
import type { Prototype } from './bytecode'
import type { BuiltinCall, Frame } from './frames'
import type { LuaTable } from './table'

/** `undefined` is nil, every number is a double, and a string is bytes (latin1). */
export type LuaValue = undefined | boolean | number | string | LuaObject
export type LuaObject = LuaTable | LuaFunction | Coroutine | Userdata
export type LuaFunction = Closure | Builtin | CallingBuiltin

/** One value, or a list of any number. `[]` returns nothing, and `undefined` one nil. */
export type Results = LuaValue | LuaValue[]

/** Asks whoever drives the script whether it may go on. */
export const CHECKPOINT = Symbol('checkpoint')

/**
 * Code that may run Lua, to be used with `yield*`. It yields CHECKPOINT now and then, and the values
 * of `coroutine.yield`, which stop at the matching `coroutine.resume`.
 */
export type Work<T> = Generator<typeof CHECKPOINT | LuaValue[], T, LuaValue[] | undefined>

/** A variable that closures share: a register while its block runs, then a cell of its own. */
export interface Upvalue {
  store: LuaValue[]
  index: number
}

export class Closure {
  readonly type = 'function'

  constructor(
    readonly prototype: Prototype,
    readonly upvalues: Upvalue[],
  ) {}
}

/** A library function that runs no Lua code. */
export class Builtin {
  readonly type = 'function'

  constructor(readonly run: (call: BuiltinCall) => Results) {}
}

/** A library function that may call back into Lua, such as `pcall` or `table.sort`. */
export class CallingBuiltin {
  readonly type = 'function'

  constructor(readonly run: (call: BuiltinCall) => Work<Results>) {}
}

export class Coroutine {
  readonly type = 'thread'
  status: 'suspended' | 'running' | 'normal' | 'dead' = 'suspended'
  work: Work<LuaValue[]> | undefined = undefined
  frame: Frame | undefined = undefined
  /** The machine's nesting when this coroutine was last resumed. */
  baseNesting = 0

  constructor(readonly body: Closure) {}
}

export class Userdata {
  readonly type = 'userdata'
}

/** `cjson.null`, the one userdata that a script can get. */
export const NULL_USERDATA = new Userdata()

export function typeName(value: LuaValue): string {
  if (value === undefined) return 'nil'
  return typeof value === 'object' ? value.type : typeof value
}

export const isTruthy = (value: LuaValue): boolean => value !== undefined && value !== false
export const isFunction = (value: LuaValue): value is LuaFunction => typeName(value) === 'function'

const addresses = new WeakMap<LuaObject, number>()
let nextAddress = 0x7f0000000000

/** A number that stands for an object, as its pointer does in C. */
export function addressOf(object: LuaObject): number {
  let address = addresses.get(object)
  if (address === undefined) addresses.set(object, (address = nextAddress += 0x50))
  return address
}

/** `%.14g`, or with the precision given. A NaN has the sign that x86-64 gives to an invalid operation. */
export function numberToString(value: number, precision = 14): string {
  if (value === 0) return Object.is(value, -0) ? '-0' : '0'
  if (Number.isFinite(value)) return formatGeneral(value, precision)
  return Number.isNaN(value) ? '-nan' : value > 0 ? 'inf' : '-inf'
}

const NUMERAL =
  /^[ \t-\r]*([+-]?)(?:((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)|0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?|(inf(?:inity)?)|nan(?:\(\w*\))?)[ \t-\r]*$/i

/** Up to this many decimal digits add up exactly in a double. */
const EXACT_DIGITS = 15
const ZERO = 0x30

/** The value of a short run of decimal digits, which most numerals are. */
function plainInteger(text: string): number | undefined {
  if (text.length === 0 || text.length > EXACT_DIGITS) return undefined
  let value = 0
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO
    if (digit < 0 || digit > 9) return undefined
    value = value * 10 + digit
  }
  return value
}

/** Reads all of `text` as C's `strtod` would, with spaces around it. */
export function stringToNumber(text: string): number | undefined {
  return plainInteger(text) ?? anyNumeral(text)
}

function anyNumeral(text: string): number | undefined {
  const match = NUMERAL.exec(beforeNul(text))
  if (!match) return undefined
  const [, sign, decimal, whole, fraction = '', power = '0', infinity] = match
  let magnitude = infinity ? Infinity : NaN
  if (decimal) magnitude = Number(decimal)
  else if (whole !== undefined) magnitude = Number(`0x${whole}${fraction}`) * 2 ** (Number(power) - 4 * fraction.length)
  return sign === '-' ? -magnitude : magnitude
}

/** A number, or a string that reads as one. */
export function toNumber(value: LuaValue): number | undefined {
  if (typeof value === 'number') return value
  return typeof value === 'string' ? stringToNumber(value) : undefined
}

/** A string, or a number as text. */
export function toStr(value: LuaValue): string | undefined {
  if (typeof value === 'string') return value
  return typeof value === 'number' ? numberToString(value) : undefined
}

/** C's cast to a 64-bit integer on x86-64: towards zero, and the least value for what does not fit. */
export function toLong(value: number): number {
  return value >= -(2 ** 63) && value < 2 ** 63 ? Math.trunc(value) + 0 : -(2 ** 63)
}

/** What `tostring` gives for a value without a `__tostring` metamethod. */
export function describe(value: LuaValue): string {
  if (value === NULL_USERDATA) return 'userdata: (nil)'
  if (typeof value === 'object') return `${value.type}: 0x${addressOf(value).toString(16)}`
  return toStr(value) ?? String(value ?? 'nil')
}

/** A Lua error in flight. It is no JavaScript Error, since scripts raise these freely and a stack trace costs. */
export class LuaError {
  constructor(readonly value: LuaValue) {}
}

/** What `xpcall` gives when its handler cannot finish. */
export const HANDLER_FAILURE = 'error in error handling'

/** An error of the runtime itself. It gets the position of the running function, if that is Lua code. */
export class RuntimeFault {
  constructor(readonly message: string) {}
}
