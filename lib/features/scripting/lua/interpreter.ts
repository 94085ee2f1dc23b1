import { reserve } from '../../../engine/heap'
import { type Instruction, Op, type Prototype } from './bytecode'
import { ALL, BuiltinCall, type Frame, LuaFrame, TO_HOST } from './frames'
import type { Machine } from './machine'
import * as slow from './metamethods'
import { LuaTable } from './table'
import { concatenated } from './text'
import {
  Builtin,
  type CallingBuiltin,
  CHECKPOINT,
  Closure,
  HANDLER_FAILURE,
  LuaError,
  type LuaValue,
  numberToString,
  type Results,
  RuntimeFault,
  toNumber,
  type Upvalue,
  type Work,
} from './values'

const MAX_DEPTH = 16384
const FUEL = 5000
// About what each takes in the heap.
const REGISTER_BYTES = 16
const CLOSURE_BYTES = 128

/** An error handler has as much room again, so that it can run after an overflow. */
function checkOverflow(machine: Machine, depth: number): void {
  if (machine.runningHandlers === 0) throw new RuntimeFault('stack overflow')
  if (depth >= 2 * MAX_DEPTH) throw new LuaError(HANDLER_FAILURE)
}

/** A frame for a call of `closure`. `args` becomes its registers. */
export function enterClosure(
  machine: Machine,
  parent: Frame | undefined,
  closure: Closure,
  args: LuaValue[],
  resultRegister: number,
  resultCount: number,
): LuaFrame {
  const { parameterCount, registerCount, isVararg, needsArgTable } = closure.prototype
  const frame = new LuaFrame(parent, closure, args, resultRegister, resultCount)
  if (frame.depth >= MAX_DEPTH) checkOverflow(machine, frame.depth)
  if (isVararg) frame.varargs = args.splice(parameterCount)
  while (args.length < registerCount) args.push(undefined)
  if (needsArgTable) {
    const table = (args[parameterCount] = new LuaTable(frame.varargs!.length, 1))
    frame.varargs!.forEach((value, i) => table.set(i + 1, value))
    table.set('n', frame.varargs!.length)
  }
  return frame
}

function deliver(frame: LuaFrame, register: number, count: number, results: Results): void {
  const { registers } = frame
  let given = 0
  if (!Array.isArray(results)) registers[register + given++] = results
  else {
    if (count === ALL) reserve(results.length * REGISTER_BYTES)
    for (; given < results.length && given !== count; given++) registers[register + given] = results[given]
  }
  frame.top = register + given
  for (; given < count; given++) registers[register + given] = undefined
}

function createClosure(frame: LuaFrame, prototype: Prototype): Closure {
  reserve(CLOSURE_BYTES)
  const sources = prototype.upvalues
  const upvalues = new Array<Upvalue>(sources.length)
  for (let i = 0; i < sources.length; i++) {
    const { isRegister, index } = sources[i]
    if (!isRegister) upvalues[i] = frame.closure.upvalues[index]
    else upvalues[i] = (frame.openUpvalues ??= [])[index] ??= { store: frame.registers, index }
  }
  return new Closure(prototype, upvalues)
}

/** Detaches the variables of a block that is ending. A function's registers outlive it, so a return need not. */
function closeUpvalues({ openUpvalues }: LuaFrame, from: number): void {
  while (openUpvalues && openUpvalues.length > from) {
    const upvalue = openUpvalues.pop()
    if (!upvalue) continue
    upvalue.store = [upvalue.store[upvalue.index]]
    upvalue.index = 0
  }
}

function* checkpoint(machine: Machine): Work<void> {
  machine.fuel = FUEL
  yield CHECKPOINT
}

function* into(frame: LuaFrame, register: number, work: Work<LuaValue>): Work<void> {
  frame.registers[register] = yield* work
}

/** A comparison skips the jump that follows it unless its result is as expected. */
function* branchOn(frame: LuaFrame, expected: number, work: Work<boolean>): Work<void> {
  if (Number(yield* work) !== expected) frame.pc++
}

function* finishBuiltin(target: CallingBuiltin, call: BuiltinCall, register: number, count: number): Work<void> {
  const results = yield* target.run(call)
  call.machine.frame = call.parent
  deliver(call.parent as LuaFrame, register, count, results)
}

/** The table that an indexing instruction works on. `operand` is its register, or its upvalue's number. */
function indexed(machine: Machine, frame: LuaFrame, { op }: Instruction, operand: number): LuaTable | string {
  if (op === Op.GetGlobal || op === Op.SetGlobal) return machine.globals
  const upvalue = op === Op.GetUpvalueTable || op === Op.SetUpvalueTable ? frame.closure.upvalues[operand] : undefined
  const object = upvalue ? upvalue.store[upvalue.index] : frame.registers[operand]
  if (object instanceof LuaTable) return object
  if (typeof object === 'string' && op !== Op.SetTable && op !== Op.SetUpvalueTable) return object
  const name = upvalue && frame.closure.prototype.upvalues[operand].name
  throw slow.typeFault('index', object, name ? { kind: 'upvalue', name } : frame.originOf(operand))
}

function loopOperand(value: LuaValue, role: string): number {
  const number = toNumber(value)
  if (number === undefined) throw new RuntimeFault(`'for' ${role} must be a number`)
  return number
}

/**
 * Runs Lua frames until the one that JavaScript called returns, and gives its results. Where an
 * instruction needs a metamethod, a calling builtin or a checkpoint, it gives that work instead, to be
 * done before it is called again. This keeps the hot loop out of a generator.
 */
export function runFrames(machine: Machine): LuaValue[] | Work<void> {
  let frame = machine.frame as LuaFrame
  let { registers } = frame
  let { code } = frame.closure.prototype
  for (;;) {
    const instruction = code[frame.pc++]
    const { op, a, b, c } = instruction
    switch (op) {
      case Op.Move:
        registers[a] = registers[b]
        continue
      case Op.LoadConstant:
        registers[a] = instruction.constantB
        continue
      case Op.LoadBoolean:
        registers[a] = b !== 0
        frame.pc += c
        continue
      case Op.LoadNil:
        for (let i = 0; i <= b; i++) registers[a + i] = undefined
        continue
      case Op.GetUpvalue: {
        const { store, index } = frame.closure.upvalues[b]
        registers[a] = store[index]
        continue
      }
      case Op.SetUpvalue: {
        const { store, index } = frame.closure.upvalues[b]
        store[index] = registers[a]
        continue
      }

      case Op.GetGlobal:
      case Op.GetTable:
      case Op.GetUpvalueTable:
      case Op.Self: {
        const object = indexed(machine, frame, instruction, b)
        const key = c < 0 ? instruction.constantC : registers[c]
        if (op === Op.Self) registers[a + 1] = object
        if (typeof object !== 'string') {
          const value = object.get(key)
          if (value !== undefined || !object.metatable) {
            registers[a] = value
            continue
          }
        }
        return into(frame, a, slow.index(machine, object, key))
      }
      case Op.SetGlobal:
      case Op.SetTable:
      case Op.SetUpvalueTable: {
        const table = indexed(machine, frame, instruction, a) as LuaTable
        const key = b < 0 ? instruction.constantB : registers[b]
        const value = c < 0 ? instruction.constantC : registers[c]
        if (table.metatable) return slow.assign(machine, table, key, value)
        table.set(key, value)
        continue
      }
      case Op.NewTable:
        registers[a] = new LuaTable(b, c)
        continue
      case Op.SetList: {
        const table = registers[a] as LuaTable
        const count = b === 0 ? frame.top - a - 1 : b
        table.reserve(c + count)
        for (let i = 1; i <= count; i++) table.set(c + i, registers[a + i])
        continue
      }

      case Op.Add:
      case Op.Subtract:
      case Op.Multiply:
      case Op.Divide:
      case Op.Modulo:
      case Op.Power:
      case Op.Negate: {
        const left = b < 0 ? instruction.constantB : registers[b]
        const right = c < 0 ? instruction.constantC : registers[c]
        if (typeof left !== 'number' || typeof right !== 'number') {
          return into(frame, a, slow.arithmetic(machine, op, left, right, [b, c]))
        }
        registers[a] = slow.calculate(op, left, right)
        continue
      }
      case Op.Not:
        registers[a] = registers[b] === undefined || registers[b] === false
        continue
      case Op.Length: {
        const value = registers[b]
        if (typeof value !== 'string' && !(value instanceof LuaTable)) {
          throw slow.typeFault('get length of', value, frame.originOf(b))
        }
        registers[a] = value.length
        continue
      }
      case Op.Concat: {
        let text = ''
        for (let i = b; i <= c; i++) {
          const part = registers[i]
          if (typeof part === 'string') text += part
          else if (typeof part === 'number') text += numberToString(part)
          else return into(frame, a, slow.concatenate(machine, registers, b, c))
        }
        registers[a] = concatenated(text)
        continue
      }

      case Op.Jump:
        if (a !== 0) closeUpvalues(frame, a - 1)
        frame.pc += b
        if (b < 0 && --machine.fuel < 0) return checkpoint(machine)
        continue
      case Op.Equal: {
        const left = b < 0 ? instruction.constantB : registers[b]
        const right = c < 0 ? instruction.constantC : registers[c]
        if (left !== right && left instanceof LuaTable && left.metatable && right instanceof LuaTable) {
          return branchOn(frame, a, slow.equal(machine, left, right))
        }
        if ((left === right) !== (a === 1)) frame.pc++
        continue
      }
      case Op.Less:
      case Op.LessOrEqual: {
        const left = b < 0 ? instruction.constantB : registers[b]
        const right = c < 0 ? instruction.constantC : registers[c]
        let holds: boolean
        if (typeof left === 'number' && typeof right === 'number') holds = op === Op.Less ? left < right : left <= right
        else if (typeof left === 'string' && typeof right === 'string')
          holds = op === Op.Less ? left < right : left <= right
        else return branchOn(frame, a, (op === Op.Less ? slow.less : slow.lessOrEqual)(machine, left, right))
        if (holds !== (a === 1)) frame.pc++
        continue
      }
      case Op.Test:
      case Op.TestSet: {
        const value = registers[op === Op.Test ? a : b]
        if ((value === undefined || value === false) === (c === 1)) frame.pc++
        else registers[a] = value
        continue
      }

      case Op.ForPrepare: {
        const start = loopOperand(registers[a], 'initial value')
        registers[a + 1] = loopOperand(registers[a + 1], 'limit')
        registers[a] = start - (registers[a + 2] = loopOperand(registers[a + 2], 'step'))
        frame.pc += b
        continue
      }
      case Op.ForLoop: {
        const step = registers[a + 2] as number
        const limit = registers[a + 1] as number
        const next = (registers[a] as number) + step
        if (!(step > 0 ? next <= limit : limit <= next)) continue
        registers[a] = registers[a + 3] = next
        frame.pc += b
        if (--machine.fuel < 0) return checkpoint(machine)
        continue
      }
      case Op.IteratorLoop:
        if (registers[a + 1] === undefined) continue
        registers[a] = registers[a + 1]
        frame.pc += b
        if (--machine.fuel < 0) return checkpoint(machine)
        continue

      case Op.Closure:
        registers[a] = createClosure(frame, frame.closure.prototype.children[b])
        continue
      case Op.Vararg:
        deliver(frame, a, b - 1, frame.varargs!)
        continue

      case Op.Call:
      case Op.TailCall:
      case Op.IteratorCall: {
        const isIterator = op === Op.IteratorCall
        const args = registers.slice(a + 1, isIterator ? a + 3 : b === 0 ? frame.top : a + b)
        const callee = registers[a]
        const isPlain = callee instanceof Closure || callee instanceof Builtin
        const target = isPlain ? callee : slow.callTarget(machine, callee, args, isIterator ? -1 : a)
        const register = isIterator ? a + 3 : a
        const count = isIterator ? c : op === Op.Call ? c - 1 : ALL
        if (!(target instanceof Closure)) {
          const call = (machine.frame = new BuiltinCall(frame, machine, args))
          if (!(target instanceof Builtin)) return finishBuiltin(target, call, register, count)
          deliver(frame, register, count, target.run(call))
          machine.frame = frame
          continue
        }
        if (op === Op.TailCall) {
          const caller: LuaFrame = frame
          frame = enterClosure(machine, caller.parent, target, args, caller.resultRegister, caller.resultCount)
          frame.lostCallers = caller.lostCallers + 1
          frame.isIterator = caller.isIterator
        } else {
          if (isIterator) machine.nest()
          frame = enterClosure(machine, frame, target, args, register, count)
          frame.isIterator = isIterator
        }
        break
      }
      case Op.Return: {
        const { parent, resultRegister, resultCount } = frame
        const end = b === 0 ? frame.top : a + b - 1
        if (resultRegister === TO_HOST) return registers.slice(a, end)
        if (frame.isIterator) machine.nesting--
        frame = parent as LuaFrame
        deliver(frame, resultRegister, resultCount, end === a + 1 ? registers[a] : registers.slice(a, end))
        break
      }
    }
    machine.frame = frame
    registers = frame.registers
    code = frame.closure.prototype.code
    if (--machine.fuel < 0) return checkpoint(machine)
  }
}
