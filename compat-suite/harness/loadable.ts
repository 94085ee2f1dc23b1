// The modules that Redis loads from files. The official image has them. For `redis-server`, COMPAT_MODULES lists the files.
import { delimiter } from 'node:path'
import { Server } from '../../lib'
import type { ModuleName } from '../../lib/profiles/names'

export type Loadable = Exclude<ModuleName, 'vectorset'>

export const LOAD_FLAGS = (process.env.COMPAT_MODULES ?? '')
  .split(delimiter)
  .filter(Boolean)
  .flatMap((path) => ['--loadmodule', path])

/** As MODULE LIST has it. */
export function listedName(module: Loadable): string {
  const listed = new Server({ version: '7.0', modules: [module] }).call('MODULE', 'LIST') as string[][]
  return listed[0][1]
}
