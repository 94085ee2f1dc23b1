import type { Config } from '../config/config'
import type { Alarm, Scheduler } from '../time/scheduler'
import type { Client } from './client'

export interface IdleTimeoutHost {
  readonly config: Config
  readonly scheduler: Scheduler
  readonly clients: ReadonlyMap<number, Client>
  readonly observers: { readonly monitors: ReadonlySet<Client> }
  readonly now: number
}

/** The `timeout` parameter: closes the connections that have been silent for longer. */
export class IdleTimeout {
  private alarm: Alarm | undefined = undefined
  /** The timeout that `alarm` was set for. */
  private seconds = 0

  constructor(private readonly engine: IdleTimeoutHost) {}

  /** Makes sure that an alarm comes no later than the first client's deadline. */
  watch(): void {
    const { config, scheduler, clients } = this.engine
    const { timeout } = config.values
    if (timeout === this.seconds && (timeout === 0 || this.alarm)) return
    if (this.alarm) scheduler.cancel(this.alarm)
    this.seconds = timeout
    let earliest = Infinity
    for (const client of clients.values()) earliest = Math.min(earliest, this.deadlineOf(client))
    this.alarm = earliest < Infinity ? scheduler.setBackgroundAlarm(earliest, () => this.closeIdle()) : undefined
  }

  private closeIdle(): void {
    this.alarm = undefined
    for (const client of this.engine.clients.values()) {
      if (this.deadlineOf(client) <= this.engine.now) client.connection?.close()
    }
  }

  /** Redis counts in whole seconds, and spares a client that is waiting to hear from the server. */
  private deadlineOf(client: Client): number {
    const isListening =
      client.isWaiting || client.isReplicaLink || client.subscriptions || this.engine.observers.monitors.has(client)
    if (isListening || this.seconds === 0) return Infinity
    return (Math.floor(client.lastActiveAt / 1000) + this.seconds + 1) * 1000
  }
}
