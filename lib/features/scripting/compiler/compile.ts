import { reserve } from '../../../engine/heap'
import { type Instruction, Op, type Prototype } from '../lua/bytecode'
import { Closure, type LuaValue } from '../lua/values'
import { ENVIRONMENT, expandSizeHint, type Fengari, HOST_MODULES, RawPrototype } from './fengari-host'
import { Lexer } from './lexer'

const CONSTANT_BIT = 256
const ITEMS_PER_SETLIST = 50
const INSTRUCTION_BYTES = 96

/** By fengari's name: our operation, and how to read its operands. */
const OPERATIONS: Record<string, [Op, operands: 'plain' | 'constants' | 'jump']> = {
  MOVE: [Op.Move, 'plain'],
  LOADBOOL: [Op.LoadBoolean, 'plain'],
  LOADNIL: [Op.LoadNil, 'plain'],
  GETUPVAL: [Op.GetUpvalue, 'plain'],
  SETUPVAL: [Op.SetUpvalue, 'plain'],
  GETTABUP: [Op.GetUpvalueTable, 'constants'],
  SETTABUP: [Op.SetUpvalueTable, 'constants'],
  GETTABLE: [Op.GetTable, 'constants'],
  SETTABLE: [Op.SetTable, 'constants'],
  SELF: [Op.Self, 'constants'],
  ADD: [Op.Add, 'constants'],
  SUB: [Op.Subtract, 'constants'],
  MUL: [Op.Multiply, 'constants'],
  DIV: [Op.Divide, 'constants'],
  MOD: [Op.Modulo, 'constants'],
  POW: [Op.Power, 'constants'],
  NOT: [Op.Not, 'plain'],
  LEN: [Op.Length, 'plain'],
  CONCAT: [Op.Concat, 'plain'],
  JMP: [Op.Jump, 'jump'],
  EQ: [Op.Equal, 'constants'],
  LT: [Op.Less, 'constants'],
  LE: [Op.LessOrEqual, 'constants'],
  TEST: [Op.Test, 'plain'],
  TESTSET: [Op.TestSet, 'plain'],
  CALL: [Op.Call, 'plain'],
  TAILCALL: [Op.TailCall, 'plain'],
  RETURN: [Op.Return, 'plain'],
  FORPREP: [Op.ForPrepare, 'jump'],
  FORLOOP: [Op.ForLoop, 'jump'],
  TFORCALL: [Op.IteratorCall, 'plain'],
  TFORLOOP: [Op.IteratorLoop, 'jump'],
  VARARG: [Op.Vararg, 'plain'],
}

let fengari: Fengari | undefined

function loadFengari(): Fengari {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded at the first script, synchronously
  const link = require('#fengari') as (host: typeof HOST_MODULES) => Fengari
  return link(HOST_MODULES)
}

function translateInstruction(raw: RawPrototype, pc: number, opcodes: readonly string[]): Instruction {
  const { opcode, A, B, C, Bx, sBx } = raw.code[pc]
  const make = (op: Op, a: number, b: number, c: number, constantB?: LuaValue, constantC?: LuaValue): Instruction => {
    return { op, a, b, c, constantB, constantC, line: raw.lineinfo[pc] }
  }
  const name = opcodes[opcode]
  switch (name) {
    case 'LOADK':
    case 'LOADKX':
      return make(Op.LoadConstant, A, -1, 0, raw.k[name === 'LOADK' ? Bx : raw.code[pc + 1].Ax].value)
    case 'EXTRAARG':
      return make(Op.Jump, 0, 0, 0)
    case 'NEWTABLE':
      return make(Op.NewTable, A, expandSizeHint(B), expandSizeHint(C))
    case 'SETLIST':
      return make(Op.SetList, A, B, ((C || raw.code[pc + 1].Ax) - 1) * ITEMS_PER_SETLIST)
    case 'UNM':
      return make(Op.Negate, A, B, B)
    case 'CLOSURE':
      return make(Op.Closure, A, Bx, 0)
  }
  const [op, operands] = OPERATIONS[name]
  if (operands !== 'constants') return make(op, A, operands === 'jump' ? sBx : B, C)

  let specific = op
  if (op === Op.GetUpvalueTable && raw.upvalues[B].name === ENVIRONMENT) specific = Op.GetGlobal
  if (op === Op.SetUpvalueTable && raw.upvalues[A].name === ENVIRONMENT) specific = Op.SetGlobal
  const register = (operand: number): number => (operand < CONSTANT_BIT ? operand : -1)
  const constant = (operand: number): LuaValue =>
    operand < CONSTANT_BIT ? undefined : raw.k[operand - CONSTANT_BIT].value
  return make(specific, A, register(B), register(C), constant(B), constant(C))
}

function translate(raw: RawPrototype, opcodes: readonly string[]): Prototype {
  reserve(raw.code.length * INSTRUCTION_BYTES)
  return {
    source: raw.source,
    code: raw.code.map((_, pc) => translateInstruction(raw, pc, opcodes)),
    children: raw.p.map((child) => translate(child, opcodes)),
    parameterCount: raw.numparams,
    registerCount: raw.maxstacksize,
    isVararg: raw.is_vararg,
    needsArgTable: raw.needs_arg,
    upvalues: raw.upvalues.map(({ name, instack, idx }) => ({ name, isRegister: instack, index: idx })),
    locals: raw.locvars.map(({ varname, startpc, endpc }) => ({ name: varname, start: startpc, end: endpc })),
  }
}

/**
 * Compiles Lua 5.1 source, and never bytecode. The function belongs to no machine: it uses the
 * globals of whichever calls it. `source` is the chunk's name, such as `@user_script`. Throws CompileError.
 */
export function compile(text: string, source: string): Closure {
  fengari ??= loadFengari()
  const main = new RawPrototype()
  fengari.parse(new Lexer(text, source), main, ENVIRONMENT)
  return new Closure(translate(main, fengari.opcodes), [{ store: [], index: 0 }])
}
