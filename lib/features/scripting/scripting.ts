import type { Call } from '../../engine/dispatch/call'
import type { Engine } from '../../engine/engine'
import { error } from '../../engine/errors'
import type { Suspended } from '../../engine/dispatch/suspended'
import { CommandError, type Reply } from '../../protocol/reply'
import { FunctionStore } from './function-store'
import { LuaTable } from './lua/table'
import { forgetRandomSequence, setGlobal } from './sandbox'
import { busyMessage, type Program, ScriptRun } from './script-run'
import { ScriptStore, type StoredScript } from './script-store'

export interface Invocation {
  readonly keys: string[]
  readonly args: string[]
  /** It came by one of the `_RO` commands. */
  readonly isReadOnly: boolean
}

/** All the Lua of one server. */
export class Scripting {
  running: ScriptRun | undefined = undefined
  scripts: ScriptStore
  readonly functions: FunctionStore

  constructor(private readonly engine: Engine) {
    this.scripts = this.newScriptStore()
    this.functions = new FunctionStore(engine, () => this.running!)
  }

  flushScripts(): void {
    this.scripts = this.newScriptStore()
  }

  run(call: Call, program: Program, { keys, args, isReadOnly }: Invocation): Reply | Suspended {
    if (this.engine.cluster && program.flags?.has('no-cluster')) {
      throw error("Can not run script on cluster, 'no-cluster' flag is set.")
    }
    // EVAL itself is allowed on a stale replica, but only a script that declares flags can claim that right.
    const staleness = program.flags ? undefined : this.engine.replication?.refusal(0)
    if (staleness) throw staleness
    if (isReadOnly && program.flags && !program.flags.has('no-writes')) {
      throw error('Can not execute a script with write flag using *_ro command.')
    }
    if (
      program.flags &&
      !program.flags.has('no-writes') &&
      !program.flags.has('allow-oom') &&
      this.engine.memory.isExhausted
    ) {
      throw new CommandError(
        "OOM allow-oom flag is not set on the script, can not run it when used memory > 'maxmemory'",
      )
    }
    const { machine } = program.kind === 'SCRIPT' ? this.scripts : this.functions
    const tables = [LuaTable.of(keys), LuaTable.of(args)]
    if (program.kind === 'SCRIPT') {
      setGlobal(machine, 'KEYS', tables[0])
      setGlobal(machine, 'ARGV', tables[1])
    }
    this.running = new ScriptRun(call, program, machine, isReadOnly, () => (this.running = undefined))
    return this.running.start(program.kind === 'SCRIPT' ? [] : tables)
  }

  /** For SCRIPT KILL and FUNCTION KILL. Throws CommandError if there is nothing that this may end. */
  kill(kind: Program['kind']): void {
    const { running } = this
    if (!running) throw new CommandError('NOTBUSY No scripts in execution right now.')
    if (running.caller.hasWritten) {
      throw new CommandError(
        'UNKILLABLE Sorry the script already executed write commands against the dataset. You can either wait the script termination or kill the server in a hard way using the SHUTDOWN NOSAVE command.',
      )
    }
    if (running.program.kind !== kind) throw new CommandError(busyMessage(running.program.kind))
    running.kill()
  }

  private newScriptStore(): ScriptStore {
    return new ScriptStore(this.engine, () => this.running!)
  }
}

const byEngine = new WeakMap<Engine, Scripting>()

export function scriptingOf(engine: Engine): Scripting {
  let scripting = byEngine.get(engine)
  if (!scripting) byEngine.set(engine, (scripting = new Scripting(engine)))
  return scripting
}

/** Ends a script that is running. */
export function abortScript(engine: Engine): void {
  byEngine.get(engine)?.running?.abort()
}

/** The scripts and function libraries that a server had at some moment. */
export interface SavedScripting {
  readonly scripts: readonly StoredScript[]
  readonly libraries: readonly string[]
}

export function saveScripting(engine: Engine): SavedScripting {
  const scripting = byEngine.get(engine)
  return { scripts: [...(scripting?.scripts.scripts.values() ?? [])], libraries: scripting?.functions.sources ?? [] }
}

/**
 * Starts Lua afresh, with what was `saved`. The scripts that any of `peers` has used stay too: a client remembers
 * which it has sent, and nothing in the protocol tells it that they are gone.
 */
export function restoreScripting(engine: Engine, peers: readonly object[], saved?: SavedScripting): void {
  const inUse = saveScripting(engine).scripts.filter(({ users }) => peers.some((peer) => users.has(peer)))
  byEngine.delete(engine)
  forgetRandomSequence(engine)
  for (const stored of [...inUse, ...(saved?.scripts ?? [])]) scriptingOf(engine).scripts.keep(stored)
  if (saved?.libraries.length) scriptingOf(engine).functions.load(saved.libraries, 'append')
}
