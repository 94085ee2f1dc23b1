import { reserve } from '../../../engine/heap'
import { type Instruction, Op, type Prototype } from '../lua/bytecode'
import { Closure, type LuaValue } from '../lua/values'
import { ENVIRONMENT, expandSizeHint, type Fengari, HOST_MODULES, RawPrototype } from './fengari-host'
import { Lexer } from './lexer'

const CONSTANT_BIT = 256
const ITEMS_PER_SETLIST = 50
const INSTRUCTION_BYTES = 96
const LONGEST_INTERNED = 64

/** By fengari's name: our operation, and how to read its operands. */
const OPERATIONS: Record<string, { op: Op; operands: 'plain' | 'constants' | 'jump' }> = {
  MOVE: { op: Op.Move, operands: 'plain' },
  LOADBOOL: { op: Op.LoadBoolean, operands: 'plain' },
  LOADNIL: { op: Op.LoadNil, operands: 'plain' },
  GETUPVAL: { op: Op.GetUpvalue, operands: 'plain' },
  SETUPVAL: { op: Op.SetUpvalue, operands: 'plain' },
  GETTABUP: { op: Op.GetUpvalueTable, operands: 'constants' },
  SETTABUP: { op: Op.SetUpvalueTable, operands: 'constants' },
  GETTABLE: { op: Op.GetTable, operands: 'constants' },
  SETTABLE: { op: Op.SetTable, operands: 'constants' },
  SELF: { op: Op.Self, operands: 'constants' },
  ADD: { op: Op.Add, operands: 'constants' },
  SUB: { op: Op.Subtract, operands: 'constants' },
  MUL: { op: Op.Multiply, operands: 'constants' },
  DIV: { op: Op.Divide, operands: 'constants' },
  MOD: { op: Op.Modulo, operands: 'constants' },
  POW: { op: Op.Power, operands: 'constants' },
  NOT: { op: Op.Not, operands: 'plain' },
  LEN: { op: Op.Length, operands: 'plain' },
  CONCAT: { op: Op.Concat, operands: 'plain' },
  JMP: { op: Op.Jump, operands: 'jump' },
  EQ: { op: Op.Equal, operands: 'constants' },
  LT: { op: Op.Less, operands: 'constants' },
  LE: { op: Op.LessOrEqual, operands: 'constants' },
  TEST: { op: Op.Test, operands: 'plain' },
  TESTSET: { op: Op.TestSet, operands: 'plain' },
  CALL: { op: Op.Call, operands: 'plain' },
  TAILCALL: { op: Op.TailCall, operands: 'plain' },
  RETURN: { op: Op.Return, operands: 'plain' },
  FORPREP: { op: Op.ForPrepare, operands: 'jump' },
  FORLOOP: { op: Op.ForLoop, operands: 'jump' },
  TFORCALL: { op: Op.IteratorCall, operands: 'plain' },
  TFORLOOP: { op: Op.IteratorLoop, operands: 'jump' },
  VARARG: { op: Op.Vararg, operands: 'plain' },
}

let fengari: Fengari | undefined

function loadFengari(): Fengari {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded at the first script, synchronously
  const link = require('#fengari') as (host: typeof HOST_MODULES) => Fengari
  return link(HOST_MODULES)
}

/**
 * V8 keeps one copy of each property name, which it compares by address. A mere slice of the source is compared byte
 * by byte, at every lookup in a table.
 */
function interned(value: LuaValue): LuaValue {
  if (typeof value !== 'string' || value.length > LONGEST_INTERNED) return value
  const holder = Object.create(null) as Record<string, true>
  holder[value] = true
  return Object.keys(holder)[0]
}

function make(
  line: number,
  op: Op,
  a: number,
  b: number,
  c: number,
  constantB?: LuaValue,
  constantC?: LuaValue,
): Instruction {
  return { op, a, b, c, constantB, constantC, line }
}

function translateInstruction(
  raw: RawPrototype,
  pc: number,
  name: string,
  constants: readonly LuaValue[],
): Instruction {
  const { A, B, C, Bx, sBx } = raw.code[pc]
  const line = raw.lineinfo[pc]
  switch (name) {
    case 'LOADK':
    case 'LOADKX':
      return make(line, Op.LoadConstant, A, -1, 0, constants[name === 'LOADK' ? Bx : raw.code[pc + 1].Ax])
    case 'EXTRAARG':
      return make(line, Op.Jump, 0, 0, 0)
    case 'NEWTABLE':
      return make(line, Op.NewTable, A, expandSizeHint(B), expandSizeHint(C))
    case 'SETLIST':
      return make(line, Op.SetList, A, B, ((C || raw.code[pc + 1].Ax) - 1) * ITEMS_PER_SETLIST)
    case 'UNM':
      return make(line, Op.Negate, A, B, B)
    case 'CLOSURE':
      return make(line, Op.Closure, A, Bx, 0)
  }
  const { op, operands } = OPERATIONS[name]
  if (operands !== 'constants') return make(line, op, A, operands === 'jump' ? sBx : B, C)

  let specific = op
  if (op === Op.GetUpvalueTable && raw.upvalues[B].name === ENVIRONMENT) specific = Op.GetGlobal
  if (op === Op.SetUpvalueTable && raw.upvalues[A].name === ENVIRONMENT) specific = Op.SetGlobal
  const constantB = B < CONSTANT_BIT ? undefined : constants[B - CONSTANT_BIT]
  const constantC = C < CONSTANT_BIT ? undefined : constants[C - CONSTANT_BIT]
  return make(line, specific, A, B < CONSTANT_BIT ? B : -1, C < CONSTANT_BIT ? C : -1, constantB, constantC)
}

function translate(raw: RawPrototype, opcodes: readonly string[], isChunk = false): Prototype {
  reserve(raw.code.length * INSTRUCTION_BYTES)
  const constants = raw.k.map(({ value }) => interned(value))
  return {
    source: raw.source,
    code: raw.code.map(({ opcode }, pc) => translateInstruction(raw, pc, opcodes[opcode], constants)),
    children: raw.p.map((child) => translate(child, opcodes)),
    parameterCount: raw.numparams,
    registerCount: raw.maxstacksize,
    isChunk,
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
  return new Closure(translate(main, fengari.opcodes, true), [{ store: [], index: 0 }])
}

/** As `compile`, for text that is the inside of a function without parameters. */
export function compileFunctionBody(text: string, source: string): Closure {
  const { prototype, upvalues } = compile(`function body() ${text}\nend`, source)
  return new Closure(prototype.children[0], upvalues)
}
