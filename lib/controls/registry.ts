import { globalState } from '../runtime/global-state'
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

/** Every server and group, private ones too. @internal */
export const registry = globalState<Registry>('registry', () => ({
  servers: new WeakList(),
  groups: new WeakList(),
}))

/** The servers and groups that tests may wipe. One with a `dir` would lose its files too. @internal */
export const disposable = {
  servers: (): Server[] => registry.servers.items.filter((server) => !server.hasFiles),
  groups: (): ServerGroup[] =>
    registry.groups.items.filter(({ servers }) => !servers.some((server) => server.hasFiles)),
}

/** Resets every server that has no `dir`, private ones too. Clients stay connected. */
export function resetAll(): void {
  for (const server of disposable.servers()) server.reset()
  for (const group of disposable.groups()) group.resetGroup()
}
