// What runs leave behind outside the servers' data: clients that still listen, and timers that have yet to fire.
import type { Line } from '../clients/line'
import { registry } from '../controls/registry'
import type { Client } from '../engine/clients/client'
import { afterMicrotasks } from '../runtime/real-time'
import type { ControlledNetwork } from './network'
import type { Timers } from './timers'
import { connectedClients } from './waits'

const isListening = ({ client }: Line): boolean => Boolean(client?.blocked ?? client?.subscriptions?.names.length)

/** It would take the next run's jobs and messages. */
function dismiss(line: Line): void {
  const { client, server } = line
  if (client?.blocked) line.abandon()
  else if (client) server!.engine.pubsub.unsubscribeAll(client)
}

export class Leftovers {
  /** Something that an earlier run left may have had a part in the present one. */
  hasDisturbedRun = false
  /** A timer that one run started has sent a command in another. */
  hasTimerSent = false
  /** The clients that serve every run. */
  private readonly lasting = new Set(connectedClients().map(({ connection }) => connection!.peer))
  /** The listeners of the first run. They are lazy singletons, unless the second run makes clients too. */
  private undecided: Line[] = []
  private blockedBeforeRun = new Set<Client>()
  private isFirstRun = true
  private timers: Timers[] = []

  constructor(private readonly network: ControlledNetwork) {
    network.opened.length = 0
  }

  get needsAnotherRun(): boolean {
    return this.undecided.length > 0
  }

  beforeRun(): void {
    this.hasDisturbedRun = false
    this.blockedBeforeRun = new Set(connectedClients().filter(({ blocked }) => blocked))
    this.network.onConnect = () => {
      this.hasDisturbedRun ||= this.needsAnotherRun
      this.dismissUndecided()
    }
  }

  afterRun(): void {
    this.network.onConnect = undefined
    for (const { peer } of this.undecided) this.lasting.add(peer)
    this.undecided = this.network.opened.splice(0).filter((line) => isListening(line) && !this.lasting.has(line.peer))
    if (!this.isFirstRun) this.dismissUndecided()
    this.isFirstRun = false
  }

  /** After a failure, a client of every run may wait for what will never come. Its command times out, so it can be used again. */
  endWaits(): void {
    for (const { engine } of registry.servers.items) {
      for (const client of engine.clients.values()) {
        if (client.blocked && !this.blockedBeforeRun.has(client) && this.lasting.has(client.connection!.peer))
          engine.atomically(() => engine.blocking.timeOut(client))
      }
    }
  }

  dismissUndecided(): void {
    for (const line of this.undecided.splice(0)) dismiss(line)
  }

  /** Takes the timers of a run that is over. */
  watch(timers: Timers): void {
    this.timers = [...this.timers, timers].filter((each) => each.hasBodyTimerBy(Infinity))
    timers.onStray = () => {
      const { sent } = this.network
      afterMicrotasks(() => {
        if (this.network.sent > sent) this.hasDisturbedRun = this.hasTimerSent = true
      })
    }
  }

  hasTimerBy(realTime: number): boolean {
    return this.timers.some((timers) => timers.hasBodyTimerBy(realTime))
  }
}
