// Which server a connection reaches. It depends only on plain data, which another process can send.
import { clusterAt, getSentinelGroup } from '../../controls/address-book'
import { type Address, book, keyOf } from '../../controls/book'
import type { Server } from '../../controls/server'
import type { Endpoint } from '../../protocol/endpoint'
import { createsUnknown, serverToDial } from '../network/addresses'

/** With neither `cluster` nor `sentinels`, it leads to the plain server at the address. */
export interface Route {
  readonly address: Address
  /** The root nodes of the cluster client that dials. A cluster that has none of them yet is created. */
  readonly cluster?: readonly Endpoint[] | undefined
  /** What the sentinel client that dials was given. A group that does not exist yet is created. */
  readonly sentinels?: { readonly name: string; readonly endpoints: readonly Endpoint[] } | undefined
}

function clusterNodeAt(address: Address, roots: readonly Endpoint[]): Server | undefined {
  const isKnown = roots.some((root) => book.clusters.has(keyOf(root)))
  if (!isKnown && !createsUnknown()) return undefined
  return clusterAt(roots).serverAt(address) ?? serverToDial(address)
}

function groupMemberAt(address: Address, { name, endpoints }: NonNullable<Route['sentinels']>): Server | undefined {
  if (!book.sentinelGroups.has(name) && !createsUnknown()) return undefined
  const group = getSentinelGroup(name)
  for (const endpoint of endpoints) group.addSentinel(endpoint)
  return group.servers.find(({ endpoint }) => keyOf(endpoint) === keyOf(address)) ?? serverToDial(address)
}

/** Returns nothing if the connection is to be refused. */
export function serverOnRoute({ address, cluster, sentinels }: Route): Server | undefined {
  if (cluster) return clusterNodeAt(address, cluster)
  return sentinels ? groupMemberAt(address, sentinels) : serverToDial(address)
}

export type Group = Pick<Route, 'cluster' | 'sentinels'>

/** Where its servers say that they are. The primary comes first, since `nodeAddressMap` may give one address for them all. */
export function membersOf({ cluster: roots, sentinels }: Group): readonly Endpoint[] {
  if (sentinels) {
    const group = book.sentinelGroups.get(sentinels.name)
    const servers = group ? [group.primary, ...group.servers] : []
    return [...sentinels.endpoints, ...servers.map(({ endpoint }) => endpoint)]
  }
  const cluster = roots?.map((root) => book.clusters.get(keyOf(root))).find(Boolean)
  return cluster?.endpoints.map(([endpoint]) => endpoint) ?? []
}
