import type { Endpoint } from '../protocol/endpoint'
import { toAddress, toEndpoint } from './address'
import { type Address, book, keyOf } from './book'
import { onDemand } from './on-demand'
import type { SentinelGroup, SentinelShape } from './sentinel-group'
import { Server } from './server'
import type { ClusterShape, ServerCluster } from './server-cluster'

function tooLate(what: string): Error {
  return new Error(
    `ioredis-double: ${what} exists already. Give its options at its first use, before any client names it.`,
  )
}

/** The server at a port, a `host:port`, a URL or a socket path. It is created at first use. */
export function getServer(address: number | string | Address = {}): Server {
  return Server.at(toAddress(address))
}

/** The cluster that has any of these addresses, or a new one. From then on it has them all. @internal */
export function clusterAt(endpoints: readonly Endpoint[], shape?: ClusterShape): ServerCluster {
  const known = endpoints.map((endpoint) => book.clusters.get(keyOf(endpoint))).find(Boolean)
  if (!known) return new (onDemand.cluster().ServerCluster)(endpoints, shape)
  if (shape) throw tooLate(`the cluster at ${keyOf(endpoints[0])}`)
  endpoints.forEach((endpoint, i) => known.addAddress(endpoint, known.servers[i % known.servers.length]))
  return known
}

/** The cluster that has a node at this address. It is created at first use, which is when `shape` can be given. */
export function getCluster(address: number | string | Address = {}, shape?: ClusterShape): ServerCluster {
  return clusterAt([toEndpoint(address)], shape)
}

/** The servers behind a sentinel master name. They are created at first use, which is when `shape` can be given. */
export function getSentinelGroup(name: string, shape?: SentinelShape): SentinelGroup {
  let group = book.sentinelGroups.get(name)
  if (group && shape) throw tooLate(`the sentinel group '${name}'`)
  if (!group) book.sentinelGroups.set(name, (group = new (onDemand.sentinels().SentinelGroup)(name, shape)))
  return group
}
