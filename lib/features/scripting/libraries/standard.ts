import type { Machine } from '../lua/machine'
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

/** Gives a machine every global that a Redis script has, other than `redis`, KEYS and ARGV. All are still writable. */
export function installStandardLibraries(machine: Machine, random: RandomSequence): void {
  const globals = {
    ...baseGlobals,
    _G: machine.globals,
    coroutine: coroutineLibrary(),
    table: tableLibrary(),
    string: stringLibrary(machine),
    math: mathLibrary(random),
    os: osLibrary(),
    cjson: cjsonLibrary(),
    struct: structLibrary(),
    cmsgpack: cmsgpackLibrary(),
    bit: bitLibrary(),
  }
  for (const [name, value] of Object.entries(globals)) machine.globals.set(name, value)
}
