import type { Server } from './server'
import type { ServerGroup } from './server-group'

/** Holds servers or groups, in order of creation, without keeping them alive. */
class WeakList<T extends object> {
  private readonly references = new Set<WeakRef<T>>()
  private readonly forgotten = new FinalizationRegistry<WeakRef<T>>((reference) => this.references.delete(reference))

  add(item: T): void {
    const reference = new WeakRef(item)
    this.references.add(reference)
    this.forgotten.register(item, reference)
  }

  get items(): T[] {
    return [...this.references].flatMap((reference) => reference.deref() ?? [])
  }
}

interface Registry {
  readonly servers: WeakList<Server>
  readonly groups: WeakList<ServerGroup>
}

// On the global object, so that every copy of this module in one test file sees the same servers.
const REGISTRY = Symbol.for('ioredis-double.registry')

/** Every server and group, private ones too. @internal */
export const registry: Registry = ((globalThis as { [REGISTRY]?: Registry })[REGISTRY] ??= {
  servers: new WeakList(),
  groups: new WeakList(),
})

/** Resets every server, private ones too. Clients stay connected. */
export function resetAll(): void {
  for (const server of registry.servers.items) server.reset()
  for (const group of registry.groups.items) group.resetGroup()
}
