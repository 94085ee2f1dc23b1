import { registry } from '../controls/registry'
import { showCommand, showWords } from '../controls/transcript/cells'
import type { Transcript } from '../controls/transcript/transcript'
import type { Client } from '../engine/clients/client'
import { areTimersFaked } from '../runtime/fakes'
import type { Timers } from './timers'

/** Every client that a server has now. */
export const connectedClients = (): Client[] =>
  registry.servers.items.flatMap(({ engine }) => [...engine.clients.values()])

function waitOf({ blocked, subscriptions, connection }: Client): string | undefined {
  const waiting = blocked?.argv ?? connection?.postponedCommand
  if (waiting) return `waits in ${showCommand(waiting)}`
  const names = subscriptions?.names ?? []
  return names.length > 0 ? `waits for a message on ${showWords(names)}` : undefined
}

/** Who waits for what, in a run that has not ended. One sentence each. */
export function describeWaits(transcript: Transcript, timers: Timers): string[] {
  const waits = connectedClients().flatMap((client) => {
    const wait = waitOf(client)
    return wait ? `${transcript.titleOf(client.connection!.peer)} ${wait}.` : []
  })
  const [timer] = timers.awaited
  if (timer) waits.push(`A timer of ${timer.handle._idleTimeout} ms is pending.`)
  if (areTimersFaked())
    waits.push('Timers are faked, so a sleep, a timeout or a reconnection waits for the body to advance them.')
  return waits.length > 0 ? waits : ['No client waits for Redis, so the body waits for something else.']
}
