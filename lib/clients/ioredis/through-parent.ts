// In a child process or thread, the servers are the parent's. The functions among a client's options still run here.
import type { Socket } from 'node:net'
import { toEndpoint } from '../../controls/address'
import type { Address } from '../../controls/book'
import type { Endpoint } from '../../protocol/endpoint'
import { askParent, dialParent } from '../children/ask-parent'
import type { ClusterLayout, DialRequest } from '../children/messages'
import type { RedisOptions } from './options'
import { type GroupLayout, sentinelsOf, usableSentinels, wayBehindSentinels } from './sentinels'

/** What the clients of a cluster's nodes know of it. */
export interface ParentCluster {
  /** As `clusterInParent` gave it. */
  readonly id: number | undefined
  /** Ends the cluster's client. */
  giveUp(error: unknown): void
}

/** There is no socket if the address refuses the client. */
interface Attempt {
  readonly socket: Socket | undefined
  readonly address: Address
}

/** Leaves out whatever else the object holds, which may not survive JSON. */
const addressOnly = ({ host, port, path }: Address): Address => (path ? { path } : { host, port })

/** Rejects if the parent cannot answer, which ends the client. */
export async function connectThroughParent(
  options: RedisOptions,
  credentials: DialRequest['credentials'],
  cluster: ParentCluster | undefined,
): Promise<Attempt> {
  const dial = async (address: Address, sentinels?: DialRequest['sentinels']): Promise<Attempt> => {
    const request = {
      kind: 'dial',
      address: addressOnly(address),
      credentials,
      cluster: cluster?.id,
      sentinels,
    } as const
    try {
      return { address, socket: (await dialParent(request))?.socket }
    } catch (error) {
      cluster?.giveUp(error)
      throw error
    }
  }
  if (!options.sentinels || cluster) return dial(options)
  const name = options.name!
  const layout = await askParent<GroupLayout>({ kind: 'sentinels', name, sentinels: usableSentinels(options) })
  if (!layout) return { address: sentinelsOf(options)[0], socket: undefined }
  const { announced, mapped } = wayBehindSentinels(options, layout)
  return dial(mapped ?? announced, { name, announced: toEndpoint(announced), isMapped: mapped !== undefined })
}

/** As `clusterToDial`, but it gives an id. The addresses that `natMap` gives then stand for the cluster's nodes. */
export async function clusterInParent(
  named: readonly Endpoint[],
  resolved: readonly Endpoint[],
  natMap: (endpoint: Endpoint) => Address,
): Promise<number | undefined> {
  const request = { kind: 'cluster', named, resolved } as const
  const layout = await askParent<ClusterLayout>(request)
  if (layout) await askParent({ ...request, mapped: layout.endpoints.map((each) => addressOnly(natMap(each))) })
  return layout?.id
}
