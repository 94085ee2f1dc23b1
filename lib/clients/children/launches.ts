// Sees each child process and worker thread that is about to start.
import childProcess from 'node:child_process'
import { syncBuiltinESMExports } from 'node:module'
import threads, { type Worker, type WorkerOptions } from 'node:worker_threads'
import { type Hook, hookInto, hookIntoConstructor, isHooked } from '../../runtime/seam'
import type { Handover, Variables } from './handover'

export interface Launch {
  /** The command line of a process, or the file of a thread. It is empty for a launch that blocks. */
  readonly words: readonly string[]
  /** The environment of a process, as `NAME=value`. It is empty for a thread, and for a launch that blocks. */
  readonly variables: readonly string[]
  /** Whether the caller does nothing else until the child has ended. */
  readonly blocks: boolean
}

/** Returns nothing for a child that is to be left as it is. */
export type Decide = (launch: Launch) => Handover | undefined

const handovers = (): typeof import('./handover') => require('./handover') as typeof import('./handover')

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

function toVariables(pairs: readonly string[]): Variables {
  // On Windows, a name can begin with the sign.
  const split = (pair: string, at = pair.indexOf('=', 1)): string[] => [pair.slice(0, at), pair.slice(at + 1)]
  return Object.fromEntries(pairs.map((pair) => split(pair))) as Variables
}

/** `spawn`, `fork`, `exec` and `execFile` all end in this method, whoever took them from the module, and whenever. */
function spawnHook(decide: Decide): Hook {
  return (spawn, child, args) => {
    const [options] = args as [{ args?: string[]; envPairs?: string[] }?]
    const pairs = options?.envPairs
    const handover = pairs && decide({ words: options.args ?? [], variables: pairs, blocks: false })
    if (!handover) return spawn.apply(child, args)
    const variables = handovers().environmentWith(handover, toVariables(pairs))
    return spawn.call(child, { ...options, envPairs: Object.entries(variables).map((pair) => pair.join('=')) })
  }
}

function blockingHook(decide: Decide, real: NodeJS.Process, takesArguments: boolean): Hook {
  return (run, self, args) => {
    const position = takesArguments && (Array.isArray(args[1]) || args[1] == null) ? 2 : 1
    const options = args[position] ?? {}
    // Node has its own errors for options of another type.
    const handover = isObject(options) && decide({ words: [], variables: [], blocks: true })
    if (!handover) return run.apply(self, args)
    const env = handovers().environmentWith(handover, (options as { env?: Variables }).env || real.env)
    return run.apply(self, Object.assign([...args], { [position]: { ...options, env } }))
  }
}

function threadHook(decide: Decide, real: NodeJS.Process): Hook {
  return (Class, Subclass, args) => {
    const construct = (given: unknown[]): Worker => Reflect.construct(Class, given, Subclass as typeof Worker) as Worker
    const [file, options = {}] = args as [unknown, WorkerOptions?]
    const isWellFormed = isObject(options) && Array.isArray(options.execArgv ?? [])
    const handover = isWellFormed && decide({ words: [String(file)], variables: [], blocks: false })
    if (!handover) return construct(args)
    return handovers().startThreadWith(handover, options, real.execArgv, (changed) => construct([file, changed]))
  }
}

/** From now on, in place of any earlier `decide`. `real` is the process itself, of which Jest gives each file a copy. */
export function hookLaunches(decide: Decide, real: NodeJS.Process): void {
  const isFirst = !isHooked(threads, 'Worker')
  hookInto(childProcess.ChildProcess.prototype, 'spawn', spawnHook(decide))
  hookInto(childProcess, 'spawnSync', blockingHook(decide, real, true))
  hookInto(childProcess, 'execFileSync', blockingHook(decide, real, true))
  hookInto(childProcess, 'execSync', blockingHook(decide, real, false))
  hookIntoConstructor(threads, 'Worker', threadHook(decide, real))
  if (isFirst) syncBuiltinESMExports()
}
