// Works out from the bytecode what a register held, for messages such as "attempt to index field 'x'".
import { type Instruction, Op, type Prototype } from './bytecode'

export interface Origin {
  readonly kind: 'local' | 'global' | 'field' | 'upvalue' | 'method'
  readonly name: string
}

function writesTo({ op, a, b }: Instruction, register: number): boolean {
  switch (op) {
    case Op.LoadNil:
      return register >= a && register <= a + b
    case Op.Call:
    case Op.TailCall:
      return register >= a
    case Op.IteratorCall:
      return register >= a + 2
    case Op.SetUpvalue:
    case Op.SetGlobal:
    case Op.SetTable:
    case Op.SetUpvalueTable:
    case Op.SetList:
    case Op.Jump:
    case Op.Equal:
    case Op.Less:
    case Op.LessOrEqual:
    case Op.Return:
      return false
    default:
      return register === a
  }
}

/** The last instruction before `end` to set the register, on the path that takes every forward jump. */
function lastWrite({ code }: Prototype, end: number, register: number): number {
  let found = -1
  for (let pc = 0; pc < end; pc++) {
    const { op, b } = code[pc]
    if (writesTo(code[pc], register)) found = pc
    else if ((op === Op.Jump || op === Op.ForPrepare) && b > 0 && pc + b < end) pc += b
  }
  return found
}

export function originOf(prototype: Prototype, pc: number, register: number): Origin | undefined {
  if (register < 0) return undefined
  const local = prototype.locals.filter(({ start, end }) => start <= pc && pc < end)[register]
  if (local) return { kind: 'local', name: local.name }

  const at = lastWrite(prototype, pc, register)
  if (at < 0) return undefined
  const { op, a, b, c, constantC } = prototype.code[at]
  const name = typeof constantC === 'string' ? constantC : '?'
  switch (op) {
    case Op.Move:
      return b < a ? originOf(prototype, pc, b) : undefined
    case Op.GetGlobal:
      return { kind: 'global', name: c < 0 ? name : String(prototype.code[at - 1].constantB) }
    case Op.GetTable:
    case Op.GetUpvalueTable:
      return { kind: 'field', name }
    case Op.Self:
      return { kind: 'method', name }
    case Op.GetUpvalue:
      return { kind: 'upvalue', name: prototype.upvalues[b].name }
    default:
      return undefined
  }
}
