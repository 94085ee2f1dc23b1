// The slow half of each operation: coercion, metamethods and errors, by the rules of Lua 5.1.
import { Op } from './bytecode'
import { LuaFrame } from './frames'
import type { Machine } from './machine'
import type { Origin } from './naming'
import { LuaTable } from './table'
import { concatenated, reserveForReading } from './text'
import {
  isFunction,
  isTruthy,
  type LuaFunction,
  type LuaValue,
  RuntimeFault,
  toNumber,
  toStr,
  typeName,
  type Work,
} from './values'

const MAX_CHAIN = 100

const ARITHMETIC_EVENTS = new Map([
  [Op.Add, '__add'],
  [Op.Subtract, '__sub'],
  [Op.Multiply, '__mul'],
  [Op.Divide, '__div'],
  [Op.Modulo, '__mod'],
  [Op.Power, '__pow'],
  [Op.Negate, '__unm'],
])

export function metatableOf(machine: Machine, value: LuaValue): LuaTable | undefined {
  if (value instanceof LuaTable) return value.metatable
  return typeof value === 'string' ? machine.stringMetatable : undefined
}

export function metamethod(machine: Machine, value: LuaValue, event: string): LuaValue {
  return metatableOf(machine, value)?.get(event)
}

export function typeFault(action: string, value: LuaValue, origin?: Origin): RuntimeFault {
  const what = `a ${typeName(value)} value`
  return new RuntimeFault(`attempt to ${action} ${origin ? `${origin.kind} '${origin.name}' (${what})` : what}`)
}

/** What the running function's register held, if it is Lua code. */
function originIn({ frame }: Machine, register: number): Origin | undefined {
  return frame instanceof LuaFrame ? frame.originOf(register) : undefined
}

/** The function to run for a call. A value with `__call` is put in front of `args`. */
export function callTarget(machine: Machine, callee: LuaValue, args: LuaValue[], register = -1): LuaFunction {
  if (isFunction(callee)) return callee
  const handler = metamethod(machine, callee, '__call')
  if (!isFunction(handler)) throw typeFault('call', callee, originIn(machine, register))
  args.unshift(callee)
  return handler
}

/** `object[key]`, with metamethods. */
export function* index(machine: Machine, object: LuaValue, key: LuaValue): Work<LuaValue> {
  for (let step = 0; step < MAX_CHAIN; step++) {
    const value = object instanceof LuaTable ? object.get(key) : undefined
    if (value !== undefined) return value
    const handler = metamethod(machine, object, '__index')
    if (isFunction(handler)) return (yield* machine.call(handler, [object, key]))[0]
    if (handler === undefined && object instanceof LuaTable) return undefined
    if (handler === undefined) throw typeFault('index', object)
    object = handler
  }
  throw new RuntimeFault('loop in gettable')
}

/** `object[key] = value`, with metamethods. */
export function* assign(machine: Machine, object: LuaValue, key: LuaValue, value: LuaValue): Work<void> {
  for (let step = 0; step < MAX_CHAIN; step++) {
    const handler = metamethod(machine, object, '__newindex')
    if (object instanceof LuaTable) {
      const present = object.get(key)
      const isPlain = present !== undefined || handler === undefined
      // Lua claims the slot, and checks the key, before it looks for a metamethod.
      object.set(key, isPlain ? value : undefined)
      if (isPlain) return
    } else if (handler === undefined) throw typeFault('index', object)
    if (isFunction(handler)) return void (yield* machine.call(handler, [object, key, value]))
    object = handler
  }
  throw new RuntimeFault('loop in settable')
}

export function power(base: number, exponent: number): number {
  // Where C and JavaScript disagree.
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent
}

export function calculate(op: Op, left: number, right: number): number {
  switch (op) {
    case Op.Add:
      return left + right
    case Op.Subtract:
      return left - right
    case Op.Multiply:
      return left * right
    case Op.Divide:
      return left / right
    case Op.Modulo:
      return left - Math.floor(left / right) * right
    case Op.Power:
      return power(left, right)
    default:
      return -left
  }
}

/** `registers` says where each operand came from, for the error. */
export function* arithmetic(
  machine: Machine,
  op: Op,
  left: LuaValue,
  right: LuaValue,
  registers: [number, number],
): Work<LuaValue> {
  const leftNumber = toNumber(left)
  const rightNumber = toNumber(right)
  if (leftNumber !== undefined && rightNumber !== undefined) return calculate(op, leftNumber, rightNumber)
  const event = ARITHMETIC_EVENTS.get(op)!
  const handler = metamethod(machine, left, event) ?? metamethod(machine, right, event)
  if (handler !== undefined) return (yield* machine.call(handler, [left, right]))[0]
  const culprit = leftNumber === undefined ? 0 : 1
  throw typeFault('perform arithmetic on', [left, right][culprit], originIn(machine, registers[culprit]))
}

/** Joins the registers from `first` to `last`, from the right. */
export function* concatenate(machine: Machine, registers: LuaValue[], first: number, last: number): Work<LuaValue> {
  let right = registers[last]
  for (let at = last - 1; at >= first; at--) {
    const left = registers[at]
    const leftText = toStr(left)
    const rightText = toStr(right)
    if (leftText !== undefined && rightText !== undefined) {
      right = concatenated(leftText + rightText)
      continue
    }
    const handler = metamethod(machine, left, '__concat') ?? metamethod(machine, right, '__concat')
    if (handler === undefined) {
      const isLeft = leftText === undefined
      throw typeFault('concatenate', isLeft ? left : right, originIn(machine, isLeft ? at : at + 1))
    }
    right = (yield* machine.call(handler, [left, right]))[0]
  }
  return right
}

/** The result of a comparison metamethod, which counts only if both operands have the same one. */
function* compareBy(machine: Machine, event: string, left: LuaValue, right: LuaValue): Work<boolean | undefined> {
  const handler = metamethod(machine, left, event)
  if (handler === undefined || handler !== metamethod(machine, right, event)) return undefined
  return isTruthy((yield* machine.call(handler, [left, right]))[0])
}

export function* equal(machine: Machine, left: LuaTable, right: LuaTable): Work<boolean> {
  return (yield* compareBy(machine, '__eq', left, right)) ?? false
}

function orderFault(left: LuaValue, right: LuaValue): RuntimeFault {
  const [first, second] = [typeName(left), typeName(right)]
  return new RuntimeFault(`attempt to compare ${first === second ? `two ${first} values` : `${first} with ${second}`}`)
}

/** `left < right`, with metamethods. */
export function* less(machine: Machine, left: LuaValue, right: LuaValue): Work<boolean> {
  if (typeName(left) === typeName(right)) {
    if (typeof left === 'number') return left < (right as number)
    if (typeof left === 'string') {
      reserveForReading(left)
      reserveForReading(right as string)
      return left < (right as string)
    }
    const result = yield* compareBy(machine, '__lt', left, right)
    if (result !== undefined) return result
  }
  throw orderFault(left, right)
}

export function* lessOrEqual(machine: Machine, left: LuaValue, right: LuaValue): Work<boolean> {
  if (typeName(left) === typeName(right)) {
    const result = yield* compareBy(machine, '__le', left, right)
    if (result !== undefined) return result
    const reversed = yield* compareBy(machine, '__lt', right, left)
    if (reversed !== undefined) return !reversed
  }
  throw orderFault(left, right)
}
