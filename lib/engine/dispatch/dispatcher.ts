import type { Counters } from '../../diagnostics/counters'
import { CommandError, type Reply, status } from '../../protocol/reply'
import { realMilliseconds } from '../../runtime/real-time'
import { CommandRun, type Invoked, type Outcome } from '../clients/call'
import type { Client } from '../clients/client'
import type { Hooks } from '../clients/hooks'
import type { Pause } from '../clients/pause'
import type { Tracking } from '../clients/tracking'
import type { QueuedCommand } from '../clients/transaction'
import { Wait } from '../clients/wait'
import { type Command, findByAnyName, findCommand, Flag } from '../commands/command'
import type { Effects } from '../effects'
import { subcommandSyntaxError, toErrorReply, unsupported, VaryingError } from '../errors'
import { Suspended } from '../suspended'
import {
  type AdmissionHost,
  type Applicant,
  forbidden,
  malformed,
  refusalForClient,
  refusalForScript,
  type ScriptState,
  unauthenticated,
} from './admission'
import type { Blocking } from './blocking'
import type { HandlerTable } from './handler-table'

const QUEUED = status('QUEUED')
/** A web page can make a browser send commands in the body of a request, after one of these. */
const HTTP_WORDS = /^(post|host:)$/i
const REDIRECTION = /^(MOVED|ASK|CROSSSLOT|TRYAGAIN|CLUSTERDOWN|REDIRECT) /

export interface DispatcherHost extends AdmissionHost {
  readonly blocking: Blocking
  readonly pause: Pause
  readonly tracking: Tracking
  readonly effects: Effects
  readonly counters: Counters
  readonly hooks: Hooks | undefined
  readonly now: number
  readonly changes: number
  caller: Client | undefined
  isReplaying: boolean
  runUnit<T>(caller: Client | undefined, work: () => T): T
  keepUnitOpen(suspended: Suspended, onDone: (reply: Reply) => void): void
}

/**
 * The way of every command: `admit`, then `queueOrRun`, `run`, `callHandler` and `account`. Each public method is
 * an entrance for one kind of caller, and joins that way at its own step.
 */
export class Dispatcher<Context extends DispatcherHost> {
  /** The innermost command whose handler is running. */
  running: CommandRun<Context> | undefined = undefined

  constructor(
    private readonly engine: Context,
    private readonly handlers: HandlerTable<Context>,
  ) {}

  /** For a connection. It is one unit of work, and sends the reply if there is one yet. */
  receive(client: Client, argv: readonly string[], isNew: boolean): void {
    const { engine } = this
    const offset = engine.runUnit(client, () => {
      this.respond(client, argv, isNew)
      return engine.replication?.offset
    })
    // The unit's writes go to replicas as it ends.
    if (engine.replication && engine.replication.offset !== offset) client.replicationOffset = engine.replication.offset
  }

  /** For a client without a connection, which no pause holds back and which never waits. */
  runForControls(client: Client, argv: readonly string[]): Reply {
    const admitted = this.admit(client, findCommand(this.engine.commands, argv), argv)
    return admitted instanceof CommandError ? admitted : (this.queueOrRun(admitted) as Reply)
  }

  /** For EXEC, whose commands were admitted as they were queued. */
  runQueued(client: Client, { command, argv, extraTime }: QueuedCommand): Reply | Suspended {
    return this.runWithoutWaiting(new CommandRun(this.engine, client, command, argv), extraTime)
  }

  /** For a script, a function or a defined command, whose `client` acts on behalf of the one that started it. */
  runInScript(client: Client, argv: readonly string[], script: ScriptState): Reply {
    const { engine } = this
    const command = findCommand(engine.commands, argv)
    const refusal =
      malformed(engine, command, argv, true) ??
      refusalForScript(engine, { client, command: command!, argv, flags: command!.flags, script })
    if (refusal) return this.refuse(client, command, refusal)
    const { connection } = client.onBehalfOf!
    const interference = connection && engine.hooks?.scripted(client, command!, argv)
    if (interference) connection.interfereWithReply(interference)
    if (interference?.error !== undefined) return this.refuse(client, command, new CommandError(interference.error))
    if (command!.has(Flag.write)) script.hasWritten = true
    // Only a script is ever suspended, and none can be started from here.
    return this.runWithoutWaiting(new CommandRun(engine, client, command!, argv), interference?.extraTime) as Reply
  }

  /** For loading data: with no checks, and unseen by MONITOR, the counters and the slow log. */
  runQuietly(client: Client, argv: readonly string[]): Outcome {
    const { engine } = this
    const command = findByAnyName(engine.commands, argv)
    return malformed(engine, command, argv, false) ?? this.callHandler(new CommandRun(engine, client, command!, argv))
  }

  /** For a log or a primary: `runQuietly`, while no TTL counts as past. Like Redis, it goes on after an error. */
  replay(client: Client, argv: readonly string[]): Outcome {
    this.engine.isReplaying = true
    const outcome = this.runQuietly(client, argv)
    this.engine.isReplaying = false
    return outcome
  }

  private respond(client: Client, argv: readonly string[], isNew: boolean): void {
    const { engine } = this
    const connection = client.connection!
    const command = findCommand(engine.commands, argv)
    if (!command && HTTP_WORDS.test(argv[0])) return connection.cutOff('it sent an HTTP request')
    if (isNew) connection.interference = engine.hooks?.arrived(client, command, argv)
    if (connection.interference?.disconnect === 'before') connection.close()
    // Catching up with the clock may also have closed it, as idle.
    if (connection.isClosed) return
    const admitted = this.admit(client, command, argv)
    // Evictions that made room for the command are announced ahead of its reply.
    client.sendHeldPushes()
    if (admitted instanceof CommandError) return client.reply(admitted)
    if (engine.pause.holds(client, admitted.flags)) return engine.pause.postpone(client, argv)
    const outcome = this.queueOrRun(admitted)
    if (!(outcome instanceof Suspended || outcome instanceof Wait)) return client.reply(outcome)
    connection.hold()
    if (outcome instanceof Wait) client.sendHeldPushes()
    else engine.keepUnitOpen(outcome, (reply) => this.answerHeld(client, reply))
  }

  private admit(client: Client, command: Command | undefined, argv: readonly string[]): Applicant | CommandError {
    const { engine } = this
    client.lastCommand = command
    client.lastActiveAt = engine.now
    const injected = client.connection?.interference?.error
    const unfit = injected === undefined ? malformed(engine, command, argv, false) : new CommandError(injected)
    if (unfit) {
      const comesFirst = engine.traits.authenticatesFirst && injected === undefined && unauthenticated(client, command)
      return this.refuse(client, command, comesFirst || unfit)
    }
    const queuedFlags = command!.has(Flag.commits) ? (client.transaction?.flags ?? 0) : 0
    const applicant = { client, command: command!, argv, flags: this.handlers.flagsOf(command!, argv) | queuedFlags }
    const refusal = refusalForClient(engine, applicant)
    return refusal ? this.refuse(client, command, refusal) : applicant
  }

  /** Counts a refused command, and dooms the transaction that it was meant for. */
  private refuse(client: Client, command: Command | undefined, reason: CommandError): CommandError {
    const { counters } = this.engine
    if (command) counters.forCommand(command.spelledName).rejected++
    if (client.transaction) client.transaction.isRejected = true
    if (command?.has(Flag.commits) && !client.onBehalfOf) {
      client.endTransaction()
      // A redirection goes out as it is, for the client to send the transaction elsewhere.
      if (!REDIRECTION.test(reason.message))
        reason = new CommandError(`EXECABORT Transaction discarded because of: ${reason.message.replace(/^ERR /, '')}`)
    }
    counters.countError(reason.message)
    return reason
  }

  private queueOrRun({ client, command, argv, flags }: Applicant): Outcome {
    const interference = client.connection?.interference
    const extraTime = interference?.extraTime ?? 0
    if (client.transaction && !command.has(Flag.never_queued)) {
      client.transaction.add({ command, argv, extraTime }, flags)
      return QUEUED
    }
    const call = new CommandRun(this.engine, client, command, argv)
    const outcome = this.run(call, extraTime, interference?.answer)
    if (!(outcome instanceof Wait && client.mayBlock)) return this.accountWhenDone(call, outcome)
    this.block(call, outcome)
    return outcome
  }

  private runWithoutWaiting(call: CommandRun<Context>, extraTime = 0): Reply | Suspended {
    return this.accountWhenDone(call, this.run(call, extraTime))
  }

  /** A command's first try, which is the one that MONITOR shows. */
  private run(call: CommandRun<Context>, extraTime: number, answer?: Reply): Outcome {
    if (extraTime > 0) for (const slowed of [call, this.running]) if (slowed) slowed.microseconds += extraTime * 1000
    const { observers } = this.engine
    const { command } = call
    const isMonitored = observers.monitors.size > 0 && !command.has(Flag.admin)
    if (isMonitored && command.has(Flag.monitored_first)) observers.feedMonitors(call)
    const outcome = answer === undefined ? this.callHandler(call) : answer
    if (isMonitored && !command.has(Flag.skip_monitor)) observers.feedMonitors(call)
    return outcome
  }

  /** It alone times a handler and records its effects. */
  private callHandler(call: CommandRun<Context>): Outcome {
    const { engine } = this
    const { command, db } = call
    // Loading a feature is no part of the command's time.
    const handler = this.handlers.handlerOf(command)
    const changesBefore = engine.changes
    const startedAt = realMilliseconds()
    const outer = this.running
    this.running = call
    let outcome: Outcome
    try {
      // A command that is nothing without a subcommand may have a handler for those that do not fit.
      const refusesMisfits = handler !== undefined && command.subcommands !== undefined && !command.acceptsLength(1)
      if (command.subcommands && call.hasMore && !refusesMisfits) throw subcommandSyntaxError(call.argv)
      if (!handler) throw unsupported(`the ${command.name.replace('|', ' ').toUpperCase()} command`)
      outcome = handler(call)
    } catch (thrown) {
      outcome = toErrorReply(thrown instanceof VaryingError ? thrown.wordedFor(engine.traits) : thrown, command.name)
    }
    call.microseconds += (realMilliseconds() - startedAt) * 1000
    this.running = outer
    db.dropUnfilled()
    if (engine.tracking.clients.size > 0) engine.tracking.remember(call)
    if (call.effects) for (const effect of call.effects) engine.effects.record(db.index, effect)
    else if (engine.changes !== changesBefore && !command.has(Flag.runs_commands))
      engine.effects.record(db.index, call.argv)
    return outcome
  }

  private block(call: CommandRun<Context>, wait: Wait): void {
    const { engine } = this
    const { client, command } = call
    const argv = wait.options.retryAs ?? call.argv
    let isRefused = false
    const retry = (): Reply | undefined => {
      const refusal = engine.traits.servesBlockedUnchecked
        ? undefined
        : forbidden(engine, { client, command, argv, flags: command.flags })
      isRefused = refusal !== undefined
      return refusal ? this.refuse(client, command, refusal) : this.runAgain(call, argv)
    }
    const answer = (reply: Reply): void => this.answerHeld(client, isRefused ? reply : this.account(call, reply))
    engine.blocking.block(call, wait, { retry, answer })
  }

  /** Returns nothing if the blocked command must go on waiting. */
  private runAgain(blocked: CommandRun<Context>, argv: readonly string[]): Reply | undefined {
    const { engine } = this
    const call = new CommandRun(engine, blocked.client, blocked.command, argv)
    engine.caller = call.client
    const outcome = this.callHandler(call)
    engine.caller = undefined
    blocked.microseconds += call.microseconds
    if (outcome instanceof Wait) return void call.client.sendHeldPushes()
    engine.effects.flush()
    // Only commands that run scripts are ever suspended, and those never block.
    return outcome as Reply
  }

  private answerHeld(client: Client, reply: Reply): void {
    client.lastActiveAt = this.engine.now
    client.reply(reply)
    client.connection?.resume()
  }

  private accountWhenDone(call: CommandRun<Context>, outcome: Outcome): Reply | Suspended {
    if (!(outcome instanceof Suspended))
      return this.account(call, outcome instanceof Wait ? outcome.immediateReply : outcome)
    const suspendedAt = realMilliseconds()
    return outcome.map((reply) => {
      call.microseconds += (realMilliseconds() - suspendedAt) * 1000
      return this.account(call, reply)
    })
  }

  private account(call: Invoked, reply: Reply): Reply {
    this.engine.observers.completed(call, reply)
    return reply
  }
}
