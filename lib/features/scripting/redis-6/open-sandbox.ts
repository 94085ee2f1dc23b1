// The globals of Redis 6. Nothing is read-only there, and a metatable catches the slips of a script.
import { unsupported } from '../../../engine/errors'
import { builtins, callingBuiltins } from '../libraries/library'
import { type BuiltinCall, LuaFrame } from '../lua/frames'
import type { Machine } from '../lua/machine'
import { LuaTable } from '../lua/table'
import { describe, LuaError, type LuaValue } from '../lua/values'

/** Redis 6 has its guards in Lua, so an error that they raise has their place. */
export class GuardError extends LuaError {
  readonly place: string

  constructor(call: BuiltinCall, line: number, attempt: string) {
    super(call.error(`Script attempted to ${attempt} global variable '${describe(call.at(2))}'`).value)
    this.place = `@enable_strict_lua:${line}`
  }
}

/** They let library functions pass, and let the top level of a `loadstring` chunk create globals. */
const guards = builtins({
  __index(call) {
    if (call.parent instanceof LuaFrame) throw new GuardError(call, 15, 'access nonexistent')
    return undefined
  },

  __newindex(call) {
    const { parent } = call
    if (parent instanceof LuaFrame && !parent.closure.prototype.isChunk) throw new GuardError(call, 8, 'create')
    call.table(1).set(call.at(2), call.at(3))
    return []
  },
})

const lacking = (name: string) => (): never => {
  throw unsupported(`Lua's ${name}`)
}

/** The parts of Lua's base library that Redis 7 took out or changed. */
const baseFunctions: Record<string, LuaValue> = {
  ...builtins({
    // It writes to the server's standard output, which no client sees.
    print: () => [],
    getfenv: (call) => call.machine.globals,
    setfenv: lacking('setfenv'),
    newproxy: lacking('newproxy'),
  }),
  ...callingBuiltins({
    *pcall(call) {
      const outcome = yield* call.machine.protectedCall(call.any(1), call.args.slice(1))
      return outcome instanceof LuaError ? [false, outcome.value] : [true, ...outcome]
    },
  }),
}

/** In place of sealing the globals. */
export function guardGlobals({ globals }: Machine): void {
  for (const name in baseFunctions) globals.set(name, baseFunctions[name])
  for (const library of globals.innerTables()) library.isReadonly = false
  globals.metatable = LuaTable.from(guards)
}
