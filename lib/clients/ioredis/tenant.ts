import type { Resident } from '../../controls/residents'
import type { Server } from '../../controls/server'
import { toBytes } from '../../protocol/bytes'
import type { SocketOwner } from '../memory-socket'
import type { RedisOptions } from './options'

/** The members of ioredis's class, some private, that a tenant reads. */
export interface ClientState {
  readonly options: RedisOptions
  readonly status: string
  readonly manuallyClosing: boolean
  readonly commandQueue: { readonly length: number }
  reconnectTimeout: NodeJS.Timeout | null
  connect(): unknown
  /** Only in ioredis 4. */
  readonly _addedScriptHashesCleanInterval?: Partial<NodeJS.Timeout> | null
}

/** What the double knows of one ioredis client, through all its connections. */
export class Tenant implements SocketOwner, Resident {
  isCheckingReadiness = false
  keyspaceEvents: string | undefined = undefined
  private readonly servers: Server[] = []

  constructor(private readonly client: ClientState) {}

  get isAlive(): boolean {
    return this.client.status !== 'end' && !this.client.manuallyClosing
  }

  get isInHandshake(): boolean {
    return this.client.status === 'connect'
  }

  /** ioredis 4 and iovalkey name the connection just after they are ready. */
  isLateGreeting(argv: readonly string[]): boolean {
    const { connectionName } = this.client.options
    return (
      Boolean(connectionName) &&
      argv[0] === 'client' &&
      argv[1] === 'setname' &&
      argv[2] === toBytes(String(connectionName))
    )
  }

  get awaitsReply(): boolean {
    return this.client.commandQueue.length > 0
  }

  reconnectNow(): boolean {
    const { client } = this
    if (client.status !== 'reconnecting' || !client.reconnectTimeout) return false
    clearTimeout(client.reconnectTimeout)
    client.reconnectTimeout = null
    // The client reports a failure by its events, and tries again.
    Promise.resolve(client.connect()).catch(() => undefined)
    return true
  }

  /** ioredis 4 starts an interval at each connect, which would keep an idle client's process alive. */
  letProcessEnd(): void {
    this.client._addedScriptHashesCleanInterval?.unref?.()
  }

  moveIn(server: Server): void {
    if (!this.servers.includes(server)) this.servers.push(server)
    server.residents.add(this)
  }

  moveOut(): void {
    for (const server of this.servers.splice(0)) server.residents.delete(this)
  }
}

/** The symbol is global, since a prototype that one copy of this module adapted outlasts jest.resetModules(). */
const TENANT = Symbol.for('ioredis-double.tenant')

/** A client's tenant is kept on its own options, which are all that ioredis hands to a connector. */
export function tenantOf(options: RedisOptions): Tenant | undefined {
  return (options as { [TENANT]?: Tenant })[TENANT]
}

/** It is not enumerable, so a copy of the options has none. */
export function setTenant(client: ClientState, tenant: Tenant): void {
  for (const holder of [client, client.options]) Object.defineProperty(holder, TENANT, { value: tenant })
}

/** ioredis 4's constructor replaces the options with a copy, after we have seen them. */
export function restoreTenant(client: ClientState): Tenant | undefined {
  const tenant = (client as { [TENANT]?: Tenant })[TENANT]
  if (tenant && !tenantOf(client.options)) setTenant(client, tenant)
  return tenant
}
