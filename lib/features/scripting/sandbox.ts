import type { Traits } from '../../engine/traits'
import type { RandomSequence } from './libraries/math-random'
import { installStandardLibraries } from './libraries/standard'
import { LuaFrame } from './lua/frames'
import { Machine } from './lua/machine'
import { LuaTable } from './lua/table'
import { Builtin, describe, type LuaValue, toStr } from './lua/values'
import { guardGlobals } from './redis-6/open-sandbox'

const missingField = new Builtin((call) => {
  if (call.args.length !== 2) throw call.error('Wrong number of arguments to luaProtectedTableError')
  const name = toStr(call.at(2))
  if (name === undefined) throw call.error('Second argument to luaProtectedTableError must be a string or number')
  throw call.error(`Script attempted to access nonexistent global variable '${name}'`)
})

function freeze(table: LuaValue): void {
  if (!(table instanceof LuaTable) || table.isReadonly) return
  table.isReadonly = true
  table.innerTables().forEach(freeze)
  freeze(table.metatable)
}

/** Makes a table and all that it holds read-only, and a read of a field that it lacks an error. */
export function seal(table: LuaTable): LuaTable {
  table.metatable = LuaTable.from({ __index: missingField })
  freeze(table)
  return table
}

/** A machine with the standard libraries and `globals`, none of which a script can change since Redis 7. */
export function createSandbox(traits: Traits, random: RandomSequence, globals: Record<string, LuaValue>): Machine {
  const machine = new Machine()
  installStandardLibraries(machine, random, traits)
  for (const name in globals) machine.globals.set(name, globals[name])
  if (traits.scriptGlobalsAreWritable) guardGlobals(machine)
  else {
    seal(machine.globals)
    freeze(machine.stringMetatable)
  }
  return machine
}

/** Sets a global from outside, such as KEYS. */
export function setGlobal({ globals }: Machine, name: string, value: LuaValue): void {
  const { isReadonly } = globals
  globals.isReadonly = false
  globals.set(name, value)
  globals.isReadonly = isReadonly
}

/** Any error value as an error table. */
export function asErrorTable(value: LuaValue): LuaTable {
  return value instanceof LuaTable ? value : LuaTable.from({ err: `ERR ${describe(value)}` })
}

/** The source and line of the running function, or of its caller if it is a library function. */
export function errorPlace({ frame }: Machine): [source: string, line: number] | undefined {
  const culprit = frame instanceof LuaFrame ? frame : frame?.parent
  if (culprit instanceof LuaFrame) return [culprit.closure.prototype.source, culprit.instruction.line]
  return culprit && ['=[C]', -1]
}
