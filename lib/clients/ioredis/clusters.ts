import { clusterAt } from '../../controls/address-book'
import { book, keyOf } from '../../controls/book'
import type { ServerCluster } from '../../controls/server-cluster'
import type { Endpoint } from '../../protocol/endpoint'
import { createsUnknown } from '../network/addresses'

/** The cluster at the addresses that a client's start-up nodes resolved to, or else the one with their names. */
export function clusterToDial(named: readonly Endpoint[], resolved: readonly Endpoint[]): ServerCluster | undefined {
  const isKnown = resolved.some((endpoint) => book.clusters.has(keyOf(endpoint)))
  const endpoints = isKnown ? resolved : [...named, ...resolved]
  const distinct = [...new Map(endpoints.map((endpoint) => [keyOf(endpoint), endpoint])).values()]
  const mayExist = createsUnknown() || distinct.some((endpoint) => book.clusters.has(keyOf(endpoint)))
  return distinct.length > 0 && mayExist ? clusterAt(distinct) : undefined
}
