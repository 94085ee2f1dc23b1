import type { Counters } from '../../diagnostics/counters'
import { LatencyMonitor } from '../../diagnostics/latency-monitor'
import { monitorLine } from '../../diagnostics/monitor-line'
import { Slowlog } from '../../diagnostics/slowlog'
import { isErrorReply, type Reply, status } from '../../protocol/reply'
import { realMilliseconds } from '../../runtime/real-time'
import type { Invoked } from '../clients/call'
import type { Client } from '../clients/client'
import { Flag } from '../commands/command'
import type { Config } from '../config/config'

export interface ObserversHost {
  readonly config: Config
  readonly counters: Counters
  readonly now: number
  readonly nowInSeconds: number
}

/** What dispatch tells of each call: the counters, the slow log, the latency monitor and MONITOR. */
export class Observers {
  slowlog = new Slowlog()
  readonly latency = new LatencyMonitor()
  readonly monitors = new Set<Client>()

  constructor(private readonly engine: ObserversHost) {}

  reset(): void {
    this.slowlog = new Slowlog()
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
    const forCommand = counters.forCommand(command.name)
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
    if (slowerThan >= 0 && microseconds >= slowerThan && !command.has(Flag.skip_slowlog)) this.logSlow(call)
  }

  private logSlow({ client, shownArgv, microseconds }: Invoked): void {
    const { address, name } = client.onBehalfOf ?? client
    this.slowlog.add(
      {
        time: this.engine.nowInSeconds,
        microseconds: Math.floor(microseconds),
        argv: shownArgv,
        clientAddress: address,
        clientName: name,
      },
      this.engine.config.values['slowlog-max-len'],
    )
  }
}
