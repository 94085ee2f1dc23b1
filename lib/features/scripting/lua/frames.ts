import { type Instruction, Op, shortSource } from './bytecode'
import type { Machine } from './machine'
import { type Origin, originOf } from './naming'
import { LuaTable } from './table'
import { reserveForReading } from './text'
import {
  type Closure,
  isFunction,
  LuaError,
  type LuaFunction,
  type LuaValue,
  toLong,
  toNumber,
  toStr,
  typeName,
  type Upvalue,
} from './values'

export type Frame = LuaFrame | BuiltinCall

/** As a number of results: all that there are. */
export const ALL = -1
/** As the register for results: they go back to JavaScript. */
export const TO_HOST = -1

/** A running Lua function. */
export class LuaFrame {
  /** The index of the next instruction. */
  pc = 0
  /** The end of the values that the last call or `...` left, where their number is open. */
  top = 0
  varargs: LuaValue[] | undefined = undefined
  /** The upvalues that point into `registers`, by register. */
  openUpvalues: (Upvalue | undefined)[] | undefined = undefined
  /** The number of callers that tail calls have removed from under this frame. */
  lostCallers = 0
  /** A `for` loop called it, which counts as nesting, like a call from a library function. */
  isIterator = false
  readonly depth: number

  constructor(
    readonly parent: Frame | undefined,
    readonly closure: Closure,
    readonly registers: LuaValue[],
    readonly resultRegister: number,
    readonly resultCount: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 1
  }

  get instruction(): Instruction {
    return this.closure.prototype.code[Math.max(this.pc - 1, 0)]
  }

  /** Such as `user_script:1: `. */
  get position(): string {
    return `${shortSource(this.closure.prototype.source)}:${this.instruction.line}: `
  }

  originOf(register: number): Origin | undefined {
    return originOf(this.closure.prototype, this.pc - 1, register)
  }
}

/** The position of the function `level` calls above `frame`, or nothing if that is not Lua code. */
export function positionAbove(frame: Frame | undefined, level: number): string {
  for (; frame && level > 0; frame = frame.parent) level -= frame instanceof LuaFrame ? 1 + frame.lostCallers : 1
  return level === 0 && frame instanceof LuaFrame ? frame.position : ''
}

/** A running library function, and the reader of its arguments, which count from 1 as in Lua's messages. */
export class BuiltinCall {
  readonly depth: number

  constructor(
    readonly parent: Frame | undefined,
    readonly machine: Machine,
    readonly args: LuaValue[],
  ) {
    this.depth = parent ? parent.depth + 1 : 1
  }

  /** The argument, or nil if there is none. */
  at(n: number): LuaValue {
    return n <= this.args.length ? this.args[n - 1] : undefined
  }

  /** An argument that must be given, though it may be nil. */
  any(n: number): LuaValue {
    if (n > this.args.length) throw this.badArgument(n, 'value expected')
    return this.args[n - 1]
  }

  // In the readers below, `fallback` makes the argument optional.

  string(n: number, fallback?: string): string {
    const text = toStr(this.at(n) ?? fallback) ?? this.refuse(n, 'string')
    reserveForReading(text)
    return text
  }

  number(n: number, fallback?: number): number {
    return toNumber(this.at(n) ?? fallback) ?? this.refuse(n, 'number')
  }

  /** Cut to a C `long`. */
  long(n: number, fallback?: number): number {
    return toLong(this.number(n, fallback))
  }

  /** Cut to a C `int`. */
  int(n: number, fallback?: number): number {
    return this.long(n, fallback) | 0
  }

  table(n: number): LuaTable {
    const value = this.at(n)
    return value instanceof LuaTable ? value : this.refuse(n, 'table')
  }

  function(n: number): LuaFunction {
    const value = this.at(n)
    return isFunction(value) ? value : this.refuse(n, 'function')
  }

  /** An error at the caller's position. */
  error(message: string): LuaError {
    return new LuaError(positionAbove(this, 1) + message)
  }

  badArgument(n: number, reason: string): LuaError {
    const origin = this.calledAs()
    if (origin?.kind === 'method' && --n === 0) return this.error(`calling '${origin.name}' on bad self`)
    return this.error(`bad argument #${n} to '${origin?.name ?? '?'}' (${reason})`)
  }

  private refuse(n: number, expected: string): never {
    throw this.badArgument(n, `${expected} expected, got ${n > this.args.length ? 'no value' : typeName(this.at(n))}`)
  }

  private calledAs(): Origin | undefined {
    if (!(this.parent instanceof LuaFrame)) return undefined
    const { op, a } = this.parent.instruction
    return op === Op.Call || op === Op.TailCall || op === Op.IteratorCall ? this.parent.originOf(a) : undefined
  }
}
