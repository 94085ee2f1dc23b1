import { parseURL } from 'ioredis/built/utils'
import { Server } from '../controls/server'

export interface Address {
  readonly host?: string | undefined
  readonly port?: number | string | undefined
  readonly path?: string | undefined
}

const DEFAULT_PORT = 6379
const LOOPBACK_NAMES = new Set(['', 'localhost', '127.0.0.1', '::1', '0.0.0.0'])

// On the global object, so that every copy of this module in one test file sees the same servers.
const BOOK = Symbol.for('ioredis-double.servers')
const servers = ((globalThis as { [BOOK]?: Map<string, Server> })[BOOK] ??= new Map<string, Server>())

function keyOf({ host, port, path }: Address): string {
  if (path) return path
  const name = host?.toLowerCase() ?? ''
  return `${LOOPBACK_NAMES.has(name) ? 'localhost' : name}:${Number(port ?? DEFAULT_PORT)}`
}

function toAddress(given: number | string | Address): Address {
  if (typeof given === 'number') return { port: given }
  if (typeof given === 'string') return parseURL(given)
  if (typeof given === 'object' && given !== null) return given
  throw new TypeError(`ioredis-double: expected a port, 'host:port', a URL or a socket path, got ${String(given)}`)
}

/** The server at a port, a `host:port`, a URL or a socket path. It is created at first use. */
export function getServer(address: number | string | Address = {}): Server {
  const key = keyOf(toAddress(address))
  let server = servers.get(key)
  if (!server) servers.set(key, (server = new Server()))
  return server
}
