// The clients that `passthrough` leaves on the network.
import type { Address } from '../../controls/book'
import { isReal, noteRealNode } from '../network/addresses'
import { isNodeConnector } from './connector'
import type { RedisOptions } from './options'
import { sentinelsOf } from './sentinels'

/** Each address that sentinels name passes through this method of ioredis's connector. */
interface SentinelConnector {
  sentinelNatResolve?(address: Address | null): Address | null
}

const FOLLOWED = Symbol.for('ioredis-double.followed')

export function isForRealServer(options: RedisOptions): boolean {
  if (options.server || isNodeConnector(options.Connector)) return false
  return Array.isArray(options.sentinels) ? sentinelsOf(options).some(isReal) : isReal(options)
}

/** The sentinels that real ones name are real too, though the list lacks them. */
export function followRealSentinels(connector: SentinelConnector): void {
  const { sentinelNatResolve } = connector
  if (!sentinelNatResolve || FOLLOWED in connector) return
  Object.defineProperty(connector, FOLLOWED, { value: true })
  connector.sentinelNatResolve = (address) => {
    const resolved = sentinelNatResolve.call(connector, address)
    if (resolved) noteRealNode(resolved)
    return resolved
  }
}
