// What is filed under each address.
import { DEFAULT_PORT } from '../protocol/endpoint'
import { globalState } from '../runtime/global-state'
import type { SentinelGroup } from './sentinel-group'
import type { Server } from './server'
import type { ServerCluster } from './server-cluster'

/** Where a client would connect, in the form of ioredis's options. */
export interface Address {
  /** The default is 127.0.0.1. Names are not resolved. */
  readonly host?: string | undefined
  /** The default is 6379. */
  readonly port?: number | string | undefined
  /** A Unix socket, in place of a host and port. */
  readonly path?: string | undefined
}

interface Book {
  readonly servers: Map<string, Server>
  readonly clusters: Map<string, ServerCluster>
  /** By name. */
  readonly sentinelGroups: Map<string, SentinelGroup>
  /** Where in-memory servers listen on the real network. */
  readonly listeners: Set<string>
}

const LOOPBACK_NAMES = new Set(['', 'localhost', '127.0.0.1', '::1', '0.0.0.0'])

/** @internal */
export const book = globalState<Book>('book', () => ({
  servers: new Map(),
  clusters: new Map(),
  sentinelGroups: new Map(),
  listeners: new Set(),
}))

/** @internal */
export function keyOf({ host, port, path }: Address): string {
  if (path) return path
  const name = host?.toLowerCase() ?? ''
  return `${LOOPBACK_NAMES.has(name) ? 'localhost' : name}:${Number(port ?? DEFAULT_PORT)}`
}

/** Files a server under an address, unless that is taken. @internal */
export function claim(address: Address, server: Server): void {
  if (!book.servers.has(keyOf(address))) book.servers.set(keyOf(address), server)
}
