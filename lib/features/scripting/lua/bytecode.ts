import type { LuaValue } from './values'

/** The register machine's operations. Those with fengari's names take its operands. */
export const enum Op {
  Move,
  LoadConstant,
  LoadBoolean,
  LoadNil,
  GetUpvalue,
  SetUpvalue,
  GetGlobal,
  SetGlobal,
  GetTable,
  SetTable,
  GetUpvalueTable,
  SetUpvalueTable,
  NewTable,
  SetList,
  Self,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Negate,
  Not,
  Length,
  Concat,
  Jump,
  Equal,
  Less,
  LessOrEqual,
  Test,
  TestSet,
  Call,
  TailCall,
  Return,
  ForPrepare,
  ForLoop,
  IteratorCall,
  IteratorLoop,
  Closure,
  Vararg,
}

/** Where `b` or `c` is a register or a constant, -1 means the constant beside it. */
export interface Instruction {
  readonly op: Op
  readonly a: number
  readonly b: number
  readonly c: number
  readonly constantB: LuaValue
  readonly constantC: LuaValue
  readonly line: number
}

/** A compiled function. It holds no state, so any number of servers can share it. */
export interface Prototype {
  /** The chunk's name, such as `@user_script`. */
  readonly source: string
  readonly code: readonly Instruction[]
  readonly children: readonly Prototype[]
  readonly parameterCount: number
  readonly registerCount: number
  /** It is the top level of its source. */
  readonly isChunk: boolean
  readonly isVararg: boolean
  /** It takes `...` and never uses it, so the extra arguments go into a local table, `arg`. */
  readonly needsArgTable: boolean
  /** Each is a register of the enclosing function, or one of its upvalues. */
  readonly upvalues: readonly { readonly name: string; readonly isRegister: boolean; readonly index: number }[]
  /** In order of declaration, with the range of instructions in which each is in scope. */
  readonly locals: readonly { readonly name: string; readonly start: number; readonly end: number }[]
}

/** A chunk's name as error messages show it, in at most `width` characters. */
export function shortSource(source: string, width = 60): string {
  const name = source.slice(1)
  if (source[0] === '=') return name.slice(0, width - 1)
  if (source[0] === '@') return name.length > width - 8 ? '...' + name.slice(8 - width) : name
  const shown = /^[^\r\n]*/.exec(source)![0].slice(0, width - 17)
  return `[string "${shown}${shown.length < source.length ? '...' : ''}"]`
}
