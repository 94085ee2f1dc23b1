// The members that a client has beyond those of ioredis. All are on the prototype, so a new client pays nothing.
import type { Server } from '../../controls/server'
import { serverOf } from './connector'
import type { RedisOptions } from './options'
import { isForRealServer } from './real-servers'
import { tenantOf } from './tenant'
import { expiresView, keysView, type Scope } from './views'

/** The members of ioredis's class, some private, that these read. */
interface Internals {
  options: RedisOptions
  status: string
  condition?: { select: number | string; subscriber: unknown } | null
  manuallyClosing: boolean
  retryAttempts: number
  duplicate(override?: RedisOptions): unknown
}

/** ioredis has no member of this name, so an application's subclass may assign it for its own ends. */
function yielding(name: string, get: (client: Internals) => unknown): PropertyDescriptorMap {
  return {
    [name]: {
      configurable: true,
      get(this: Internals): unknown {
        // Automocking and pretty-printing read the getters of the bare prototype.
        return this.options && get(this)
      },
      set(this: Internals, value: unknown): void {
        Object.defineProperty(this, name, { value, writable: true, configurable: true, enumerable: true })
      },
    },
  }
}

function serverOfClient({ options }: Internals): Server {
  if (!tenantOf(options) && isForRealServer(options))
    throw new Error("ioredis-double: this client has no in-memory server, since 'passthrough' lists its address.")
  return serverOf(options)
}

function scopeOf(client: Internals): Scope {
  const { options } = client
  return {
    server: serverOfClient(client),
    keyPrefix: options.keyPrefix ?? '',
    db: () => Number(client.condition?.select ?? options.db ?? 0),
  }
}

/** A first attempt counts as connected, because ioredis-mock is connected as soon as it is constructed. */
function isConnected({ status, manuallyClosing, retryAttempts }: Internals): boolean {
  if (manuallyClosing) return false
  return status === 'ready' || status === 'connect' || (status === 'connecting' && !retryAttempts)
}

/** The one that a Cluster has too. */
export const connectedMember = yielding('connected', isConnected)

export const addedMembers: PropertyDescriptorMap = {
  ...yielding('server', (client) => serverOfClient(client)),
  ...yielding('data', (client) => keysView(scopeOf(client))),
  ...yielding('expires', (client) => expiresView(scopeOf(client))),
  ...connectedMember,
  ...yielding('subscriberMode', (client) => Boolean(client.condition?.subscriber)),
  createConnectedClient: {
    writable: true,
    configurable: true,
    value(this: Internals, override?: RedisOptions): unknown {
      return this.duplicate(override)
    },
  },
}
