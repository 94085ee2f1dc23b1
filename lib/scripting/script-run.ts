import { explainBriefly } from '../engine/acl/permissions'
import type { Call } from '../engine/call'
import { Client } from '../engine/client'
import { type Command, findCommand, Flag } from '../engine/command'
import { ALL_TARGETS } from '../engine/effects'
import { error, outOfMemory, toErrorReply, unsupported } from '../engine/errors'
import { onNextTurn, realMilliseconds } from '../engine/real-time'
import { Suspended } from '../engine/suspended'
import type { CommandError, Reply } from '../protocol/reply'
import { toReply } from './conversion'
import type { DeclaredFlags } from './flags'
import type { Machine } from './lua/machine'
import type { LuaValue, Work } from './lua/values'
import { uncaughtError } from './sandbox'

/** How long a script that is past its time limit runs between turns of the event loop. */
const SLICE_MS = 2

export interface Program {
  /** The subject of the commands that end it: SCRIPT KILL or FUNCTION KILL. */
  readonly kind: 'SCRIPT' | 'FUNCTION'
  /** A script's hash or a function's name. */
  readonly name: string
  readonly flags: DeclaredFlags
  readonly body: LuaValue
}

export const busyMessage = (kind: Program['kind']): string =>
  `BUSY Redis is busy running a script. You can only call ${kind} KILL or SHUTDOWN NOSAVE.`

/** One run of a script or function. */
export class ScriptRun {
  /** The script's commands come from this client, so its SELECT and protocol stay its own. */
  readonly client: Client
  readonly startedAt = realMilliseconds()
  hasWritten = false
  private suspended: Suspended | undefined = undefined
  private isKilled = false
  private isOver = false

  constructor(
    readonly call: Call,
    readonly program: Program,
    private readonly machine: Machine,
    private readonly isReadOnly: boolean,
    private readonly onEnd: () => void,
  ) {
    this.client = new Client(call.engine, 0)
    this.client.db = call.db
    this.client.onBehalfOf = call.client
  }

  /** Runs to the end, or until `busy-reply-threshold` has passed and then in slices, with other clients told BUSY. */
  start(args: LuaValue[]): Reply | Suspended {
    const { engine, client } = this.call
    const work = this.machine.call(this.program.body, args)
    const reply = this.advance(work, this.startedAt + engine.config.values['busy-reply-threshold'])
    if (reply !== undefined) return this.end(reply)
    if (!client.connection) return this.end(unsupported('a synchronous script that runs past busy-reply-threshold'))

    engine.busyError = busyMessage(this.program.kind)
    const runSlice = (): void => {
      if (this.isOver) return
      const last = this.isKilled ? undefined : this.advance(work, realMilliseconds() + SLICE_MS)
      if (last !== undefined) this.suspended!.finish(this.end(last))
      else if (this.isKilled) this.abort()
      else onNextTurn(runSlice)
    }
    onNextTurn(runSlice)
    return (this.suspended = new Suspended())
  }

  /** Ends a suspended script at its next slice. */
  kill(): void {
    this.isKilled = true
  }

  /** Ends a suspended script now. */
  abort(): void {
    const reply = uncaughtError(this.machine, 'Script killed by user with SCRIPT KILL...', this.program.name)
    this.suspended!.finish(this.end(reply))
  }

  /** Runs a command for `redis.call`. */
  execute(argv: string[]): Reply {
    const { client } = this
    const { dispatcher, commands } = client.engine
    const command = findCommand(commands, argv)
    if (!command) return dispatcher.reject(client, command, error('Unknown Redis command called from script'))
    const refusal = this.refusal(command, argv)
    if (refusal) return dispatcher.reject(client, command, refusal)
    if (command.has(Flag.write)) this.hasWritten = true
    // Scripts cannot start scripts, so the command is never suspended.
    return dispatcher.execute(client, command, argv) as Reply
  }

  private refusal(command: Command, argv: string[]): CommandError | undefined {
    if (!command.acceptsLength(argv.length)) return error('Wrong number of args calling Redis command from script')
    if (command.has(Flag.noscript)) return error('This Redis command is not allowed from script')
    const denial = this.call.engine.acl.enforce(this.client, command, argv)
    if (denial) return error(`ACL failure in script: ${explainBriefly(denial, this.call.client.user)}`)
    if ((this.isReadOnly || this.program.flags?.has('no-writes')) && command.has(Flag.write | Flag.may_replicate)) {
      return error('Write commands are not allowed from read-only scripts.')
    }
    // Once a script has written it must finish, and one with flags was checked as a whole.
    const mayBeStopped = !this.hasWritten && !this.program.flags
    if (mayBeStopped && command.has(Flag.denyoom) && this.call.engine.memory.isExhausted) return outOfMemory()
    return undefined
  }

  /** The script's reply, or undefined if it is still running at `deadline`. */
  private advance(work: Work<LuaValue[]>, deadline: number): Reply | undefined {
    const { machine } = this
    try {
      for (let step = work.next(); ; step = work.next()) {
        if (step.done) return toReply(step.value[0], this.client.protocol)
        if (realMilliseconds() >= deadline) return undefined
      }
    } catch (thrown) {
      try {
        return uncaughtError(machine, machine.errorValue(thrown), this.program.name)
      } catch (bug) {
        return toErrorReply(bug, this.call.command.name)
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
