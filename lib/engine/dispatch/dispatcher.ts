import { CommandError, type Reply, status } from '../../protocol/reply'
import { forbidden, notACommand, refusal } from './admission'
import { Wait } from './blocking'
import { Call } from './call'
import type { Client } from '../clients/client'
import { type Command, findByAnyName, findCommand, Flag, type Outcome } from '../commands/command'
import type { Engine } from '../engine'
import { toErrorReply, unsupported, wrongArity } from '../errors'
import { realMilliseconds } from '../../runtime/real-time'
import { Suspended } from './suspended'

const QUEUED = status('QUEUED')
/** A web page can make a browser send commands in the body of a request, after one of these. */
const HTTP_WORDS = /^(post|host:)$/i
const REDIRECTION = /^(MOVED|ASK|CROSSSLOT|TRYAGAIN|CLUSTERDOWN) /

/** The one way in for every command. It alone times a call, counts it and records its effects. */
export class Dispatcher {
  /** The innermost command whose handler is running. */
  running: Call | undefined = undefined
  isReplaying = false

  constructor(private readonly engine: Engine) {}

  /** Takes a command from a connection: refuses, postpones, queues or runs it, and sends any reply. */
  submit(client: Client, argv: readonly string[], isNew: boolean): void {
    const { engine } = this
    engine.begin(client)
    const connection = client.connection!
    const command = findCommand(engine.commands, argv)
    if (!command && HTTP_WORDS.test(argv[0])) {
      connection.cutOff('it sent an HTTP request')
      return engine.end()
    }
    if (isNew) connection.interference = engine.hooks?.arrived(client, command, argv)
    if (connection.interference?.disconnect === 'before') connection.close()
    // Catching up with the clock may also have closed it, as idle.
    if (connection.isClosed) return engine.end()
    const checked = this.check(client, command, argv)
    // Evictions that made room for the command are announced ahead of its reply.
    client.sendHeldPushes()
    const isRefused = checked instanceof CommandError
    if (!isRefused && engine.pause.holds(client, checked, argv)) {
      connection.postpone(argv)
      return engine.end()
    }
    const outcome = isRefused ? checked : this.accept(client, checked, argv)
    if (outcome instanceof Suspended) {
      connection.hold()
      engine.awaitSuspended(outcome, (reply) => this.answerHeld(client, reply))
      return
    }
    if (outcome instanceof Wait) {
      connection.hold()
      client.sendHeldPushes()
    } else client.reply(outcome)
    const offset = engine.replication?.offset
    engine.end()
    if (engine.replication?.offset !== offset) client.replicationOffset = engine.replication!.offset
  }

  /** Checks a command as it arrives, then queues or runs it. A pause does not hold it back. */
  admit(client: Client, argv: readonly string[]): Outcome {
    const checked = this.check(client, findCommand(this.engine.commands, argv), argv)
    return checked instanceof CommandError ? checked : this.accept(client, checked, argv)
  }

  private check(client: Client, command: Command | undefined, argv: readonly string[]): Command | CommandError {
    client.lastCommand = command
    client.lastActiveAt = this.engine.now
    const injected = client.connection?.interference?.error
    if (injected !== undefined) return this.reject(client, command, new CommandError(injected))
    if (!command) return this.reject(client, command, notACommand(this.engine.commands, argv))
    const reason = refusal(client, command, argv)
    return reason ? this.reject(client, command, reason) : command
  }

  private accept(client: Client, command: Command, argv: readonly string[]): Outcome {
    const extraTime = client.connection?.interference?.extraTime ?? 0
    if (client.transaction && !command.has(Flag.never_queued)) {
      client.transaction.add({ command, argv, extraTime }, command.flagsFor(this.engine, argv))
      return QUEUED
    }
    const call = new Call(client, command, argv)
    const outcome = this.start(call, extraTime)
    if (!(outcome instanceof Wait && client.mayBlock)) return this.conclude(call, outcome)
    this.engine.blocking.block(call, outcome)
    return outcome
  }

  /** Runs a command that has been admitted, on behalf of a transaction or script. It never blocks. */
  execute(client: Client, command: Command, argv: readonly string[], extraTime = 0): Reply | Suspended {
    const call = new Call(client, command, argv)
    return this.conclude(call, this.start(call, extraTime))
  }

  /** Runs a command with no checks, and unseen by MONITOR, the counters and the slow log: for loading data. */
  apply(client: Client, argv: readonly string[]): Outcome {
    const command = findByAnyName(this.engine.commands, argv)
    if (!command) return notACommand(this.engine.commands, argv)
    return command.acceptsLength(argv.length) ? this.attempt(new Call(client, command, argv)) : wrongArity(command.name)
  }

  /** Applies a recorded effect. Like Redis, it goes on after one that fails. */
  replay(client: Client, argv: readonly string[]): Outcome {
    this.isReplaying = true
    const outcome = this.apply(client, argv)
    this.isReplaying = false
    return outcome
  }

  /** Runs a blocked command again. If there is still nothing for it, it keeps its place and its deadline. */
  retry(blocked: Call, argv: readonly string[]): void {
    const { engine } = this
    const noPermission = forbidden(blocked.client, blocked.command, argv)
    if (noPermission) {
      engine.blocking.release(blocked.client)
      return this.answerHeld(blocked.client, this.reject(blocked.client, blocked.command, noPermission))
    }
    const call = new Call(blocked.client, blocked.command, argv)
    engine.caller = call.client
    const outcome = this.attempt(call)
    engine.caller = undefined
    blocked.microseconds += call.microseconds
    if (outcome instanceof Wait) return call.client.sendHeldPushes()
    engine.effects.flush()
    // Only commands that run scripts are ever suspended, and those never block.
    engine.blocking.giveUp(call.client, outcome as Reply)
  }

  completeBlocked(call: Call, reply: Reply): void {
    this.answerHeld(call.client, this.account(call, reply))
  }

  /** Counts a refused command, and dooms the transaction that it was meant for. */
  reject(client: Client, command: Command | undefined, reason: CommandError): CommandError {
    const { counters } = this.engine
    if (command) counters.forCommand(command.name).rejected++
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

  private answerHeld(client: Client, reply: Reply): void {
    client.lastActiveAt = this.engine.now
    client.reply(reply)
    client.connection?.resume()
  }

  /** The first attempt at a command. MONITOR shows a script before its commands, and anything else after it has run. */
  private start(call: Call, extraTime: number): Outcome {
    if (extraTime > 0) for (const slowed of [call, this.running]) if (slowed) slowed.microseconds += extraTime * 1000
    const { observers } = this.engine
    const { command } = call
    if (observers.monitors.size === 0 || command.has(Flag.admin)) return this.attempt(call)
    if (command.has(Flag.skip_monitor) && command.has(Flag.container)) observers.feedMonitors(call)
    const outcome = this.attempt(call)
    if (!command.has(Flag.skip_monitor)) observers.feedMonitors(call)
    return outcome
  }

  private attempt(call: Call): Outcome {
    const { engine } = this
    const { command, db } = call
    const changesBefore = engine.changes
    const startedAt = realMilliseconds()
    const outer = this.running
    this.running = call
    let outcome: Outcome
    try {
      if (!command.handler) throw unsupported(`the ${command.name.replace('|', ' ').toUpperCase()} command`)
      outcome = command.handler(call)
    } catch (thrown) {
      outcome = toErrorReply(thrown, command.name)
    }
    call.microseconds += (realMilliseconds() - startedAt) * 1000
    this.running = outer
    db.dropUnfilled()
    if (engine.tracking.clients.size > 0) engine.tracking.remember(call)

    if (call.effects) for (const effect of call.effects) engine.effects.record(db.index, effect)
    else if (engine.changes !== changesBefore && !command.has(Flag.container))
      engine.effects.record(db.index, call.argv)
    return outcome
  }

  private conclude(call: Call, outcome: Outcome): Reply | Suspended {
    if (!(outcome instanceof Suspended)) {
      return this.account(call, outcome instanceof Wait ? outcome.immediateReply : outcome)
    }
    const suspendedAt = realMilliseconds()
    return outcome.map((reply) => {
      call.microseconds += (realMilliseconds() - suspendedAt) * 1000
      return this.account(call, reply)
    })
  }

  private account(call: Call, reply: Reply): Reply {
    this.engine.observers.completed(call, reply)
    return reply
  }
}
