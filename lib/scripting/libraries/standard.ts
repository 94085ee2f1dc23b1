import type { Machine } from '../lua/machine'
import { baseGlobals } from './base'
import { coroutineLibrary } from './coroutine'

/** Gives a machine every global that a Redis script has, other than `redis`, KEYS and ARGV. All are still writable. */
export function installStandardLibraries(machine: Machine): void {
  const globals = { ...baseGlobals, _G: machine.globals, coroutine: coroutineLibrary() }
  for (const [name, value] of Object.entries(globals)) machine.globals.set(name, value)
}
