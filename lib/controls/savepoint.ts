import { disposable } from './registry'
import type { Server } from './server'
import type { ServerGroup } from './server-group'

/** One server as it was. */
export interface SavedServer {
  /** Puts back its own data and settings. Returns what links it to others again, once they have gone back too. */
  restore(): () => void
  release(): void
}

/**
 * Every server and group that has no `dir`, as it is now, to go back to any number of times at the cost of what has changed.
 * Savepoints nest: one is rolled back and released before the one that was made before it is rolled back.
 */
export class Savepoint {
  readonly #servers = new Map<Server, SavedServer>(disposable.servers().map((server) => [server, server.save()]))
  readonly #groups = new Map<ServerGroup, () => void>(disposable.groups().map((group) => [group, group.save()]))

  /** What was created since is reset. */
  rollBack(): void {
    const servers = disposable.servers()
    const saved = servers.flatMap((server) => this.#servers.get(server) ?? [])
    for (const server of servers) {
      // An expiry that a primary found later would reach a replica which has gone back already.
      if (this.#servers.has(server)) server.engine.catchUp()
      else server.reset()
    }
    for (const link of saved.map((server) => server.restore())) link()
    for (const group of disposable.groups()) {
      const restore = this.#groups.get(group)
      if (restore) restore()
      else group.resetGroup()
    }
  }

  release(): void {
    for (const server of this.#servers.values()) server.release()
  }
}
