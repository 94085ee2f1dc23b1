// What is at an address, by the settings: the real network, nothing, or a server in memory.
import { toAddress } from '../../controls/address'
import { type Address, book, keyOf } from '../../controls/book'
import { Server } from '../../controls/server'
import { settings } from '../../controls/settings'
import { LAST_PORT } from '../../protocol/endpoint'

const ANY_PORT = ':*'

export const isPort = (port: unknown): boolean =>
  Number.isInteger(port) && Number(port) > 0 && Number(port) <= LAST_PORT

const hasAnyPort = (entry: string | number): entry is string => String(entry).endsWith(ANY_PORT)

const addressIn = (entry: string | number): Address =>
  toAddress(hasAnyPort(entry) ? entry.slice(0, -ANY_PORT.length) : entry)

export function isPassthroughEntry(entry: unknown): boolean {
  if (typeof entry !== 'string' && typeof entry !== 'number') return false
  try {
    const { host, port, path } = addressIn(entry)
    if (host?.includes('*')) return false
    return Boolean(path) || (port === undefined ? Boolean(host) : isPort(Number(port)))
  } catch {
    return false
  }
}

function covers(entry: string | number, address: Address): boolean {
  const listed = addressIn(entry)
  return keyOf(hasAnyPort(entry) ? { ...listed, port: address.port } : listed) === keyOf(address)
}

export function isReal(address: Address): boolean {
  const { passthrough } = settings
  // The client has its own error for a host that is no string.
  if (passthrough.length === 0 || typeof (address.host ?? '') !== 'string') return false
  return passthrough.some((entry) => covers(entry, address))
}

/** Whether a client may bring a server, a cluster or a sentinel group into being by naming it. */
export const createsUnknown = (): boolean => settings.unknownAddresses === 'create'

/** The server that a connection to the address reaches. Returns nothing if it is to be refused. */
export function serverToDial(address: Address): Server | undefined {
  return createsUnknown() || keyOf(address) === keyOf({}) ? Server.at(address) : book.servers.get(keyOf(address))
}
