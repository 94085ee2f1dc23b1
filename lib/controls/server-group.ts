import { Clock } from '../engine/time/clock'
import type { Listener, ListenOptions } from '../features/listeners/types'
import type { Endpoint } from '../protocol/endpoint'
import { testEnvironment } from '../runtime/test-environment'
import { claim } from './book'
import { checkInteger, checkOptions } from './checks'
import type { ServerClock } from './clock'
import type { Faults } from './faults'
import type { HistoryEntry } from './history'
import type { CommandMatch } from './match'
import { Server, type ServerOptions } from './server'

/** For each primary. @internal */
export const MAX_REPLICAS = 10

/** The open ports of a cluster or sentinel group. */
export interface GroupListener {
  /** One for each server, in the order of `servers`. */
  readonly listeners: readonly Listener[]
  /** Closes them all, and drops their clients. */
  close(): Promise<void>
}

/** Servers that belong together, with one clock and with faults for all. Each has faults of its own too. */
export abstract class ServerGroup {
  readonly #clock = new Clock(testEnvironment.time)
  readonly #servers: Server[] = []

  /** Every server, each with its own controls. */
  get servers(): readonly Server[] {
    return this.#servers
  }

  /** The clock that they share. */
  get clock(): ServerClock {
    return this.#servers[0].clock
  }

  /** Faults that act on every server. */
  get faults(): Faults {
    return this.#servers[0].groupFaults!
  }

  /** The commands that the servers have got, by time and then by server. */
  history(match: CommandMatch = {}): HistoryEntry[] {
    return this.#servers.flatMap((server) => server.history(match)).sort((a, b) => a.time - b.time)
  }

  /** Ends every outage. */
  start(): void {
    for (const server of this.#servers) server.start()
  }

  /** Resets every server, and gives each its first role again. */
  reset(): void {
    for (const server of this.#servers) server.reset()
    this.resetGroup()
  }

  /** Serves the group to other processes: on consecutive ports from `port`, or by default on free ones. */
  async listen(options: Pick<ListenOptions, 'port' | 'host'> = {}): Promise<GroupListener> {
    checkOptions('the options of listen()', options, ['port', 'host'])
    const port = checkInteger("'port'", options.port ?? 0, 0, 65536 - this.#servers.length)
    const listeners: Listener[] = []
    const close = async (): Promise<void> => void (await Promise.all(listeners.map((listener) => listener.close())))
    try {
      for (const [i, server] of this.#servers.entries())
        listeners.push(await server.listen({ ...options, port: port && port + i }))
    } catch (thrown) {
      await close()
      throw thrown
    }
    return { listeners, close }
  }

  /** Returns what puts back the group's faults and roles, once its servers are as they were. @internal */
  save(): () => void {
    const restorers = [this.faults.save(), this.saveLayout()]
    return () => restorers.forEach((restore) => restore())
  }

  /** @internal */
  protected saveLayout(): () => void {
    return () => undefined
  }

  /** What a reset does beyond the servers' own. @internal */
  resetGroup(): void {
    this.faults.clear()
  }

  /** @internal */
  protected addServer(endpoint: Endpoint, options: ServerOptions): Server {
    const server = new Server(options, { clock: this.#clock, groupFaults: this.#servers[0]?.groupFaults })
    server.engine.host.endpoint = endpoint
    claim(endpoint, server)
    this.#servers.push(server)
    return server
  }

  /** @internal */
  protected serverOf({ engine }: { readonly engine: unknown }): Server {
    return this.#servers.find((server) => server.engine === engine)!
  }
}
