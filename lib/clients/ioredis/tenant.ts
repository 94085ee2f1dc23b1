import type { Resident } from '../../controls/residents'
import type { Server } from '../../controls/server'
import type { SocketOwner } from '../memory-socket'
import type { RedisOptions } from './options'

/** The members of ioredis's class, some private, that a tenant reads. */
export interface ClientState {
  readonly options: RedisOptions
  readonly status: string
  readonly manuallyClosing: boolean
  readonly commandQueue: { readonly length: number }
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

  get awaitsReply(): boolean {
    return this.client.commandQueue.length > 0
  }

  moveIn(server: Server): void {
    if (!this.servers.includes(server)) this.servers.push(server)
    server.residents.add(this)
  }

  moveOut(): void {
    for (const server of this.servers.splice(0)) server.residents.delete(this)
  }
}

const TENANTS = Symbol.for('ioredis-double.tenants')

/**
 * By the client's own options, which are all that ioredis hands to a connector. It lives on the global object,
 * since a prototype that one copy of this module adapted outlasts jest.resetModules().
 */
export const tenants = ((globalThis as { [TENANTS]?: WeakMap<RedisOptions, Tenant> })[TENANTS] ??= new WeakMap<
  RedisOptions,
  Tenant
>())
