import { NestedCaller } from '../../engine/dispatch/nested-caller'
import { ALL_TARGETS } from '../../engine/effects'
import { toErrorReply, unsupported } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import { reserve } from '../../engine/heap'
import { Suspended } from '../../engine/suspended'
import type { Traits } from '../../engine/traits'
import type { Reply } from '../../protocol/reply'
import { inBackground, onNextTurn, realMilliseconds } from '../../runtime/real-time'
import { toReply } from './conversion'
import type { DeclaredFlags } from './flags'
import type { Machine } from './lua/machine'
import { hashingStrings } from './lua/table-layout'
import { LuaError, type LuaValue, type Work } from './lua/values'
import type { Needs } from './needs'
import { scriptErrorsOf } from './script-errors'
import { worded } from './wording'

/** How long a script that is past its time limit runs between turns of the event loop. */
const SLICE_MS = 2
/** After this long, a script that holds no process open is taken for endless, and leaves the processor to others. */
const ENDLESS_AFTER_MS = 60_000
const ENDLESS_PAUSE_MS = 100
/** For the small allocations between two checkpoints, which nothing else announces. */
const CHECKPOINT_BYTES = 2 ** 19

export interface Program {
  /** The subject of the commands that end it: SCRIPT KILL or FUNCTION KILL. */
  readonly kind: 'SCRIPT' | 'FUNCTION'
  /** A script's hash or a function's name. */
  readonly name: string
  readonly flags: DeclaredFlags
  readonly body: LuaValue
}

export const busyMessage = (kind: Program['kind'], traits: Traits): string =>
  worded(traits, `BUSY Redis is busy running a script. You can only call ${kind} KILL or SHUTDOWN NOSAVE.`)

/** One run of a script or function. */
export class ScriptRun {
  readonly caller: NestedCaller
  readonly startedAt = realMilliseconds()
  private suspended: Suspended | undefined = undefined
  private isKilled = false
  private isOver = false

  constructor(
    readonly call: Call<Needs>,
    readonly program: Program,
    private readonly machine: Machine,
    isReadOnly: boolean,
    private readonly onEnd: () => void,
  ) {
    const { flags } = program
    this.caller = new NestedCaller(call.engine, call, {
      isReadOnly: isReadOnly || flags?.has('no-writes') === true,
      wasCheckedWhole: flags !== undefined,
      keepsToOneSlot: flags?.has('allow-cross-slot-keys') === false,
    })
  }

  /** Runs to the end, or until `busy-reply-threshold` has passed and then in slices, with other clients told BUSY. */
  start(args: LuaValue[]): Reply | Suspended {
    const { engine, client } = this.call
    const work = this.machine.call(this.program.body, args)
    const reply = this.advance(work, this.startedAt + engine.config.values['busy-reply-threshold'])
    if (reply !== undefined) return this.end(reply)
    if (!client.connection) return this.end(unsupported('a synchronous script that runs past busy-reply-threshold'))

    engine.busyError = busyMessage(this.program.kind, engine.traits)
    const runSlice = (): void => {
      if (this.isOver || engine.environment.isOver()) return
      const last = this.isKilled ? undefined : this.advance(work, realMilliseconds() + SLICE_MS)
      if (last !== undefined) this.suspended!.finish(this.end(last))
      else if (this.isKilled) this.abort()
      else this.scheduleSlice(runSlice)
    }
    this.scheduleSlice(runSlice)
    return (this.suspended = new Suspended())
  }

  /** Ends a suspended script at its next slice. */
  kill(): void {
    this.isKilled = true
  }

  /** Ends a suspended script now. */
  abort(): void {
    if (!this.suspended) return
    const { traits } = this.call.engine
    const { kind, name } = this.program
    const message = `Script killed by user with ${traits.hasScriptingEngines ? `${kind} KILL.` : 'SCRIPT KILL...'}`
    const reply = scriptErrorsOf(traits).uncaught(this.machine, new LuaError(message), name)
    this.suspended.finish(this.end(reply))
  }

  /** A script that never ends must not keep a process from ending, unless a program is waiting for its reply. */
  private scheduleSlice(runSlice: () => void): void {
    const { engine, client } = this.call
    if (!engine.environment.keepsProcessAlive && !client.connection!.isClosed) return onNextTurn(runSlice)
    inBackground(runSlice, realMilliseconds() - this.startedAt < ENDLESS_AFTER_MS ? 0 : ENDLESS_PAUSE_MS)
  }

  /** The script's reply, or undefined if it is still running at `deadline`. */
  private advance(work: Work<LuaValue[]>, deadline: number): Reply | undefined {
    return hashingStrings(this.call.engine.traits.luaHashesWithMurmur, () => this.runUntil(work, deadline))
  }

  private runUntil(work: Work<LuaValue[]>, deadline: number): Reply | undefined {
    const { traits } = this.call.engine
    try {
      for (let step = work.next(); ; step = work.next()) {
        if (step.done) return toReply(step.value[0], this.caller.client.protocol, traits)
        reserve(CHECKPOINT_BYTES)
        if (realMilliseconds() >= deadline) return undefined
      }
    } catch (thrown) {
      try {
        return scriptErrorsOf(traits).uncaught(this.machine, thrown, this.program.name)
      } catch (fatal) {
        return toErrorReply(fatal, this.call.command.name)
      }
    }
  }

  private end(reply: Reply): Reply {
    const { engine } = this.call
    this.isOver = true
    this.machine.unwind()
    engine.busyError = undefined
    engine.effects.targets = ALL_TARGETS
    this.onEnd()
    return reply
  }
}
