import type { Counters } from '../../diagnostics/counters'
import { LatencyMonitor } from '../../diagnostics/latency-monitor'
import { monitorLine } from '../../diagnostics/monitor-line'
import { Slowlog } from '../../diagnostics/slowlog'
import { isErrorReply, type Reply, status } from '../../protocol/reply'
import { ReplyWriter } from '../../protocol/reply-writer'
import { realMilliseconds } from '../../runtime/real-time'
import type { Invoked } from '../clients/call'
import type { Client } from '../clients/client'
import { Flag } from '../commands/command'
import type { Config } from '../config/config'
import { doubleFormatOf } from '../double-format'
import type { Traits } from '../traits'

export interface ObserversHost {
  readonly config: Config
  readonly counters: Counters
  readonly now: number
  readonly nowInSeconds: number
  readonly traits: Traits
}

/** What dispatch tells of each call: the counters, the slow log, the latency monitor and MONITOR. */
export class Observers {
  slowlog = new Slowlog()
  largeRequests = new Slowlog()
  largeReplies = new Slowlog()
  readonly latency = new LatencyMonitor()
  readonly monitors = new Set<Client>()

  constructor(private readonly engine: ObserversHost) {}

  reset(): void {
    this.slowlog = new Slowlog()
    this.largeRequests = new Slowlog()
    this.largeReplies = new Slowlog()
    this.latency.events.clear()
  }

  /** Records an event in the latency monitor, if it took long enough. */
  noteLatency(event: string, milliseconds: number): void {
    const threshold = this.engine.config.values['latency-monitor-threshold']
    if (threshold > 0 && milliseconds >= threshold) {
      this.latency.add(event, this.engine.nowInSeconds, Math.floor(milliseconds))
    }
  }

  /** Runs `work`, and notes how long it took as `event`. */
  timed<T>(event: string, work: () => T): T {
    const startedAt = realMilliseconds()
    const result = work()
    this.noteLatency(event, realMilliseconds() - startedAt)
    return result
  }

  feedMonitors({ client, shownArgv }: Invoked): void {
    const source = client.onBehalfOf ? 'lua' : client.address
    const line = status(monitorLine(this.engine.now, client.db.index, source, shownArgv))
    for (const monitor of this.monitors) monitor.push(line)
  }

  /** Does the bookkeeping for a command that has its reply. */
  completed(call: Invoked, reply: Reply): void {
    const { counters, config } = this.engine
    const { command, microseconds } = call
    const forCommand = counters.forCommand(command.shownName)
    counters.commandsProcessed++
    ;(call.client.onBehalfOf ?? call.client).commandsRun++
    forCommand.calls++
    forCommand.microseconds += microseconds
    if (config.values['latency-tracking']) forCommand.durations.add(microseconds)
    if (isErrorReply(reply)) {
      forCommand.failed++
      if (!reply.isCounted) counters.countError(reply.message)
    }

    this.noteLatency(command.has(Flag.fast) ? 'fast-command' : 'command', microseconds / 1000)
    const slowerThan = config.values['slowlog-log-slower-than']
    if (slowerThan >= 0 && microseconds >= slowerThan) {
      this.log(this.slowlog, call, Math.floor(microseconds), config.values['slowlog-max-len'])
    }
    if (this.engine.traits.keepsCommandLog && !call.client.onBehalfOf) this.logIfLarge(call, reply)
  }

  private logIfLarge(call: Invoked, reply: Reply): void {
    const { config, traits } = this.engine
    const logs = [
      [this.largeRequests, 'request', call.argv],
      [this.largeReplies, 'reply', reply],
    ] as const
    for (const [log, kind, message] of logs) {
      const limit = config.values[`commandlog-${kind}-larger-than`]!
      if (limit < 0) continue
      const encoded = new ReplyWriter(doubleFormatOf(traits))
      encoded.write(message, call.client.protocol)
      if (encoded.length >= limit)
        this.log(log, call, encoded.length, config.values[`commandlog-large-${kind}-max-len`]!)
    }
  }

  private log(log: Slowlog, { client, command, shownArgv }: Invoked, amount: number, maxLength: number): void {
    if (command.has(Flag.skip_slowlog)) return
    const { address, name } = client.onBehalfOf ?? client
    log.add(
      { time: this.engine.nowInSeconds, amount, argv: shownArgv, clientAddress: address, clientName: name },
      maxLength,
    )
  }
}
