import { error } from '../../engine/errors'
import type { FeatureState, Restart } from '../../engine/features'
import type { Call, Uses } from '../../engine/handlers'
import type { Suspended } from '../../engine/suspended'
import { CommandError, type Reply } from '../../protocol/reply'
import { scripting } from '.'
import { FunctionStore } from './function-store'
import { RandomSequence } from './libraries/math-random'
import { LuaTable } from './lua/table'
import type { Needs } from './needs'
import { setGlobal } from './sandbox'
import { busyMessage, type Program, ScriptRun } from './script-run'
import { ScriptStore, type StoredScript } from './script-store'

export interface Invocation {
  readonly keys: string[]
  readonly args: string[]
  /** It came by one of the `_RO` commands. */
  readonly isReadOnly: boolean
}

/** All the Lua of one server. */
export class Scripting implements FeatureState {
  running: ScriptRun | undefined = undefined
  scripts!: ScriptStore
  functions!: FunctionStore
  readonly reset = this.restartWith([], [])
  /** Scripts and functions share one sequence for `math.random`, and flushing them keeps it. */
  private random!: RandomSequence

  constructor(private readonly engine: Uses<Needs>) {
    this.startAfresh()
  }

  save(): Restart {
    return this.restartWith([...this.scripts.scripts.values()], this.functions.sources)
  }

  followOutage(): void {
    if (this.engine.isStopped) this.running?.abort()
  }

  flushScripts(): void {
    this.scripts = new ScriptStore(this.engine, this.random, () => this.running!)
  }

  run(call: Call<Needs>, program: Program, { keys, args, isReadOnly }: Invocation): Reply | Suspended {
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
    if (this.engine.traits.scriptsAreRepeatable) this.random.seed(0)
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
    if (running.program.kind !== kind) throw new CommandError(busyMessage(running.program.kind, this.engine.traits))
    running.kill()
  }

  private startAfresh(): void {
    this.random = new RandomSequence()
    this.functions = new FunctionStore(this.engine, this.random, () => this.running!)
    this.flushScripts()
  }

  /**
   * The scripts that a living client has used stay too: it remembers which it has sent, and nothing in the
   * protocol tells it that they are gone.
   */
  private restartWith(scripts: readonly StoredScript[], libraries: readonly string[]): Restart {
    const begin = (peers: readonly object[]): void => {
      this.running?.abort()
      const inUse = [...this.scripts.scripts.values()].filter(({ users }) => peers.some((peer) => users.has(peer)))
      this.startAfresh()
      for (const stored of [...inUse, ...scripts]) this.scripts.keep(stored)
      this.functions.load(libraries, 'append')
    }
    return { begin }
  }
}

export const scriptingOf = (engine: Uses<'features'>): Scripting => engine.features.use(scripting)
