// The clients that `passthrough` leaves on the network.
import { keyOf } from '../../controls/book'
import { isReal } from '../network/addresses'
import { reach } from '../network/reach'
import { isNodeConnector, ownConnector } from './connector'
import type { RedisOptions } from './options'
import { sentinelsOf } from './sentinels'

/**
 * The option of a client that ioredis makes for a node of a real cluster, or for a real sentinel. The list need not have
 * its address. It is no symbol, since ioredis copies only the options that are named by strings.
 */
export const REAL_NODE = { 'ioredis-double:real': true }

export const isRealNode = (options: RedisOptions): boolean => 'ioredis-double:real' in options

export function isForRealServer(options: RedisOptions): boolean {
  if (options.server || isNodeConnector(options.Connector)) return false
  if (isRealNode(options)) return true
  return Array.isArray(options.sentinels) ? sentinelsOf(options).some(isReal) : isReal(options)
}

/** Gives the options the application's own connector, or ioredis's. */
export function leaveOnNetwork(options: RedisOptions): void {
  const own = ownConnector(options)
  if (own) options.Connector = own
  else delete options.Connector
  if (isRealNode(options)) reach.realNodes.add(keyOf(options))
}
