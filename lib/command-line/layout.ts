// The servers that --cluster, --sentinel and --replicas ask for.
import { SentinelGroup } from '../controls/sentinel-group'
import type { Server, ServerOptions } from '../controls/server'
import { MAX_PRIMARIES, ServerCluster } from '../controls/server-cluster'
import { MAX_REPLICAS, ServerGroup } from '../controls/server-group'
import { toBuffer } from '../protocol/bytes'
import { DEFAULT_PORT } from '../protocol/endpoint'
import { BadDirective } from './directives'
import type { Invocation, OwnFlag } from './flags'

const SENTINELS = 3

export interface Layout {
  readonly group: ServerGroup
  readonly title: string
  /** The sentinels, which hold no data. */
  readonly sentinels: readonly Server[]
  /** The primary for a key, which is in bytes. */
  primaryFor(key: string): Server
}

/** A primary and its replicas, whose roles REPLICAOF and FAILOVER can change. */
class ReplicatedServers extends ServerGroup {
  constructor(replicas: number, options: ServerOptions) {
    super()
    for (let i = 0; i <= replicas; i++) this.addServer({ host: `server-${i}`, port: DEFAULT_PORT }, options)
    for (const replica of this.servers.slice(1)) replica.replication.follow(this.servers[0])
  }
}

export const asksForGroup = ({ own }: Invocation): boolean =>
  own.has('cluster') || own.has('sentinel') || own.has('replicas')

/** As with parameters, the last use of a flag wins. */
function countOf({ own }: Invocation, flag: OwnFlag, min: number, max: number): number | undefined {
  const word = own.get(flag)?.at(-1)
  if (word === undefined) return undefined
  if (/^\d+$/.test(word) && Number(word) >= min && Number(word) <= max) return Number(word)
  throw new BadDirective(`--${flag}`, `takes a number from ${min} to ${max}`)
}

export function createLayout(invocation: Invocation, options: ServerOptions): Layout {
  const replicas = countOf(invocation, 'replicas', 0, MAX_REPLICAS) ?? 1
  const [name, ...otherNames] = invocation.own.get('sentinel') ?? []
  if (invocation.own.has('cluster')) {
    if (name !== undefined) throw new Error('Give either --cluster or --sentinel, not both')
    const primaries = countOf(invocation, 'cluster', 1, MAX_PRIMARIES)
    const group = new ServerCluster([{ host: 'cluster', port: DEFAULT_PORT }], { ...options, primaries, replicas })
    return { group, title: 'a cluster', sentinels: [], primaryFor: (key) => group.serverFor(toBuffer(key)) }
  }
  if (name !== undefined) {
    if (otherNames.length > 0) throw new BadDirective('--sentinel', 'can be given only once')
    const group = new SentinelGroup(name, { ...options, replicas, sentinels: SENTINELS })
    const sentinels = group.servers.slice(-SENTINELS)
    return { group, title: `the sentinels of '${name}'`, sentinels, primaryFor: () => group.primary }
  }
  const group = new ReplicatedServers(replicas, options)
  return { group, title: 'the primary', sentinels: [], primaryFor: () => group.servers[0] }
}
