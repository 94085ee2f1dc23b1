// The ways in which users write an address.
import { DEFAULT_PORT, type Endpoint } from '../protocol/endpoint'
import type { Address } from './book'

/** Reads the address in a port, a `host:port`, a URL or a socket path, as ioredis does. */
function parse(text: string): Address {
  if (/^\d+$/.test(text)) return { port: text }
  if (/^\/(?!\/)/.test(text)) return { path: text.split('?')[0] }
  const scheme = /^(rediss?:)?\/\//i.exec(text)?.[0] ?? ''
  const { hostname, port, pathname, searchParams } = new URL(`redis://${text.slice(scheme.length)}`)
  const inQuery = (name: string): string | undefined => searchParams.get(name) ?? undefined
  return {
    host: hostname.replace(/^\[|\]$/g, '') || inQuery('host'),
    port: port || inQuery('port'),
    path: !scheme && pathname.length > 1 ? pathname : inQuery('path'),
  }
}

export function toAddress(given: number | string | Address): Address {
  if (typeof given === 'number') return { port: given }
  if (typeof given === 'string') return parse(given)
  if (typeof given === 'object' && given !== null) return given
  throw new TypeError(`ioredis-double: expected a port, 'host:port', a URL or a socket path, got ${String(given)}`)
}

export function toEndpoint(given: number | string | Address, defaultPort = DEFAULT_PORT): Endpoint {
  const { host, port } = toAddress(given)
  return { host: host || '127.0.0.1', port: Number(port || defaultPort) }
}

/** As a user would write it, and `toAddress` reads it. */
export function showAddress(address: Address): string {
  if (address.path) return address.path
  const { host, port } = toEndpoint(address)
  return `${host.includes(':') ? `[${host}]` : host}:${port}`
}
