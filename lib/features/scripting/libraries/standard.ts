import type { Traits } from '../../../engine/traits'
import type { Machine } from '../lua/machine'
import { LuaTable } from '../lua/table'
import type { LuaValue } from '../lua/values'
import { baseGlobals } from './base'
import { bitLibrary } from './bit'
import { cjsonLibrary } from './cjson'
import { cmsgpackLibrary } from './cmsgpack'
import { coroutineLibrary } from './coroutine'
import { mathLibrary } from './math'
import type { RandomSequence } from './math-random'
import { osLibrary } from './os'
import { stringLibrary } from './string'
import { structLibrary } from './struct'
import { tableLibrary } from './table'

/**
 * Gives a machine every global that a Redis script has, other than `redis`, KEYS and ARGV. Most scripts use few
 * libraries or none, so each is built when a script first reads it.
 */
export function installStandardLibraries(machine: Machine, random: RandomSequence, traits: Traits): void {
  const globals: Record<string, LuaValue> = {
    ...baseGlobals,
    _G: machine.globals,
    coroutine: LuaTable.deferred(coroutineLibrary),
    table: LuaTable.deferred(tableLibrary),
    string: LuaTable.deferred(stringLibrary),
    math: LuaTable.deferred(() => mathLibrary(random)),
    ...(!traits.scriptsLackOs && { os: LuaTable.deferred(osLibrary) }),
    cjson: LuaTable.deferred(() => cjsonLibrary(traits)),
    struct: LuaTable.deferred(structLibrary),
    cmsgpack: LuaTable.deferred(cmsgpackLibrary),
    bit: LuaTable.deferred(bitLibrary),
  }
  for (const name of Object.keys(globals)) machine.globals.set(name, globals[name])
  machine.stringMetatable = LuaTable.from({ __index: globals.string })
}
