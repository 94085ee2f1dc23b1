// Fengari's parser and code generator run without the rest of fengari. These modules stand in for it,
// with JavaScript strings for Lua's. scripts/bundle-fengari.mjs makes the other half of this contract.
import { Op } from '../lua/bytecode'
import { calculate } from '../lua/metamethods'
import type { LuaValue } from '../lua/values'
import { type Lexer, spellingOf, TOKENS } from './lexer'

/** The upvalue through which 5.3 reaches globals. No script can spell this name. */
export const ENVIRONMENT = '(globals)'

export interface RawInstruction {
  readonly opcode: number
  readonly A: number
  readonly B: number
  readonly C: number
  readonly Bx: number
  readonly sBx: number
  readonly Ax: number
}

/** A function as fengari's code generator fills it in. */
export class RawPrototype {
  readonly k: Constant[] = []
  readonly p: RawPrototype[] = []
  readonly code: RawInstruction[] = []
  readonly lineinfo: number[] = []
  readonly upvalues: { name: string; instack: boolean; idx: number }[] = []
  readonly locvars: { varname: string; startpc: number; endpc: number }[] = []
  readonly source = ''
  readonly numparams = 0
  readonly maxstacksize = 0
  readonly linedefined = 0
  readonly is_vararg = false
  readonly needs_arg = false
}

class Constant {
  readonly value: LuaValue

  constructor(_type: unknown, value: LuaValue | null) {
    this.value = value ?? undefined
  }
}

/** By fengari's number for the operator. Negation follows them. */
const BINARY_OPERATIONS = [Op.Add, Op.Subtract, Op.Multiply, Op.Modulo, Op.Power, Op.Divide]

/** The value of an operation on two numerals, unless 5.1 leaves it until run time. */
function fold(operator: number, left: number, right: number): number | undefined {
  const op = BINARY_OPERATIONS[operator] ?? Op.Negate
  const value = calculate(op, left, right)
  return Number.isNaN(value) || (op === Op.Divide && right === 0) ? undefined : value
}

/** The size hint of a table constructor, as 5.1 stores it: rounded up to four significant bits. */
function roundSizeHint(size: number): number {
  let exponent = 0
  for (; size >= 16; exponent++) size = (size + 1) >> 1
  return size < 8 ? size : ((exponent + 1) << 3) | (size - 8)
}

export function expandSizeHint(hint: number): number {
  return hint < 8 ? hint : ((hint & 7) + 8) << ((hint >> 3) - 1)
}

const lastArgument = (...args: unknown[]): unknown => args.at(-1)

export const HOST_MODULES = {
  './defs.js': {
    LUA_MULTRET: -1,
    LUA_OPADD: 0,
    LUA_OPUNM: BINARY_OPERATIONS.length,
    constant_types: {},
    to_luastring: (text: string) => text,
  },
  './llex.js': {
    RESERVED: TOKENS,
    luaX_next: (lexer: Lexer) => lexer.next(),
    luaX_lookahead: (lexer: Lexer) => lexer.lookahead(),
    luaX_newstring: lastArgument,
    luaX_token2str: (_: Lexer, token: number) => `'${spellingOf(token)}'`,
    luaX_syntaxerror: (lexer: Lexer, message: string) => lexer.fail(message, lexer.t.text),
  },
  './lobject.js': {
    TValue: Constant,
    LocVar: Object,
    fold,
    luaO_int2fb: roundSizeHint,
    luaO_pushfstring: (_: unknown, format: string, ...args: unknown[]) =>
      format.replace(/%[sd]/g, () => String(args.shift())),
  },
  './lstring.js': { luaS_eqlngstr: Object.is, luaS_newliteral: lastArgument },
  './ltable.js': {},
  './lfunc.js': { Proto: RawPrototype },
  './ldo.js': {},
  './lvm.js': {},
}

export interface Fengari {
  /** The names of the opcodes, by number. */
  readonly opcodes: readonly string[]
  /** Compiles the lexer's text into `main`. */
  parse(lexer: Lexer, main: RawPrototype, environment: string): void
}
