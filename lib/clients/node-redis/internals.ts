// As much of node-redis as we use. It does not promise to keep all of it.
import type { EventEmitter } from 'node:events'
import { toAddress } from '../../controls/address'
import type { Address } from '../../controls/book'

export interface ClientOptions {
  readonly url?: string
  readonly socket?: Address
  readonly username?: string
  readonly password?: string
  readonly credentialsProvider?: object
  readonly database?: number
  maintEndpointType?: string
}

/** What `createClient` makes. */
export interface RedisClient {
  readonly options: ClientOptions | undefined
  readonly isReady: boolean
}

/** The private object that keeps one client connected, through all its sockets. */
export interface RedisSocket extends EventEmitter {
  readonly isOpen: boolean
  readonly isReady: boolean
  /** Only in version 4. */
  cork?(): void
  disconnect?(): void
  /** It took the place of `disconnect` in version 5. */
  destroy?(): void
}

export type Kind = 'client' | 'pool' | 'cluster' | 'sentinel'

/** A member that only the class of that kind has, among the classes of node-redis that take commands. */
const MARKS: [Kind, string][] = [
  ['cluster', 'nodeClient'],
  ['sentinel', 'getSentinelNode'],
  ['pool', 'idleClients'],
  ['client', 'SELECT'],
]

/** Returns nothing for an object that is not of node-redis. It may be under construction. */
export function kindOf(given: object): Kind | undefined {
  if (!('MULTI' in given && 'connect' in given && 'isOpen' in given)) return undefined
  return MARKS.find(([, mark]) => mark in given)?.[0]
}

/** From version 5 on, an application holds an object that inherits from the one that was constructed. */
export const selfOf = (given: object): object => (given as { _self?: object })._self ?? given

export function addressIn({ url, socket }: ClientOptions = {}): Address {
  const inUrl = url && /^rediss?:/i.test(url) && URL.canParse(url) ? toAddress(url) : {}
  return { host: inUrl.host ?? socket?.host, port: inUrl.port ?? socket?.port, path: socket?.path }
}

export function unsupported(finding: string): Error {
  return new Error(
    `ioredis-double cannot serve this client of node-redis: ${finding}. ` +
      'It supports node-redis 4 to 6. Look for a later ioredis-double, or pin the client to one of those.',
  )
}
