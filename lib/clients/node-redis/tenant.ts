import type { Resident } from '../../controls/residents'
import type { Server } from '../../controls/server'
import type { Client } from '../../engine/clients/client'
import type { Transport } from '../../engine/clients/connection'
import { toBytes } from '../../protocol/bytes'
import type { MemorySocket, SocketOwner } from '../memory-socket'
import type { ClientOptions, RedisClient, RedisSocket } from './internals'
import { keepOffDns, onClientOf } from './owners'
import { deliverWrites } from './writes'

/** One connection of a client. It is dialled before we know the client. */
export class Stay implements SocketOwner, Resident {
  isInHandshake = true
  tenant: Tenant | undefined = undefined
  /** The connection as the server has it. */
  session: Client | undefined = undefined
  readonly isCheckingReadiness = false
  readonly keyspaceEvents = undefined
  /** So that nobody waits for a handshake that asks for credentials, which may need another client's reply. */
  readonly awaitsReply = true

  constructor(readonly server: Server | undefined) {}

  get isAlive(): boolean {
    return this.tenant?.isOpen === true
  }
}

/** Global, so that it outlives jest.resetModules(). */
const STAY = Symbol.for('ioredis-double.node-redis.stay')

/** The latest connection of a client, or the first of a pool. */
export const stayOf = (client: object): Stay | undefined => (client as { [STAY]?: Stay })[STAY]

export function setStay(client: object, stay: Stay): void {
  Object.defineProperty(client, STAY, { value: stay, configurable: true })
}

function credentialsIn({ username, password, credentialsProvider }: ClientOptions = {}): Transport['credentials'] {
  if (!username && !password) return credentialsProvider && 'any'
  return { username: toBytes(username || 'default'), password: toBytes(String(password ?? '')) }
}

/** What the double knows of one client of node-redis, through all its connections. */
export class Tenant {
  /** Absent until it first connects, or if a spy has taken its `emit`. */
  client: RedisClient | undefined = undefined
  private latest: { readonly stay: Stay; readonly socket: MemorySocket } | undefined = undefined
  private readonly stays: Stay[] = []

  private constructor(private readonly redisSocket: RedisSocket) {
    deliverWrites(redisSocket, () => this.latest!.socket)
    onClientOf(redisSocket, (client) => this.adopt(client))
    redisSocket.prependListener('ready', () => this.endHandshake()).on('end', () => this.moveOut())
  }

  /** The client that has this RedisSocket is about to use a new connection. */
  static moveIn(redisSocket: RedisSocket, stay: Stay, socket: MemorySocket): void {
    const tenant = (stay.tenant = stayOf(redisSocket)?.tenant ?? new Tenant(redisSocket))
    const { engine, residents } = stay.server!
    tenant.latest = { stay, socket }
    tenant.stays.push(stay)
    residents.add(stay)
    stay.session = [...engine.clients.values()].findLast(({ connection }) => connection?.peer === stay)
    setStay(redisSocket, stay)
    if (tenant.client) setStay(tenant.client, stay)
  }

  get isOpen(): boolean {
    return this.redisSocket.isOpen
  }

  private adopt(client: RedisClient): void {
    this.client = client
    setStay(client, this.latest!.stay)
    keepOffDns(client)
  }

  /** The credentials of a handshake are the client's own, wherever it got them. A later AUTH may be a guess. */
  private endHandshake(): void {
    const { stay, socket } = this.latest!
    stay.isInHandshake = false
    if (this.client) socket.setCredentials(credentialsIn(this.client.options))
  }

  private moveOut(): void {
    for (const stay of this.stays.splice(0)) stay.server!.residents.delete(stay)
  }
}
