// Answers the children's requests, and finds their servers as for the parent's own clients.
import type { Socket } from 'node:net'
import type { Server } from '../../controls/server'
import type { ServerCluster } from '../../controls/server-cluster'
import { clusterToDial } from '../ioredis/clusters'
import { layoutOfGroup, serverBehindSentinels } from '../ioredis/sentinels'
import { MemorySocket } from '../memory-socket'
import { serverToDial } from '../network/addresses'
import { membersOf, serverOnRoute } from '../node-redis/route'
import {
  type ClusterLayout,
  type ClusterRequest,
  type DialRequest,
  readLine,
  type RouteRequest,
  toLine,
} from './messages'
import { parseRequest } from './requests'

/** Carries a child's connection on to a server, through the same kind of socket that a client of the parent has. */
function join(socket: Socket, server: Server | undefined, request: DialRequest | RouteRequest): void {
  const { address } = request
  const credentials = request.kind === 'route' ? 'any' : (request.credentials ?? undefined)
  const port = Number(address.port ?? 0)
  const inner = new MemorySocket({ port, isSecure: false, credentials, owner: undefined })
  const send = (data: string | Buffer): unknown => socket.writable && socket.write(data)
  inner.on('connect', () => {
    send(toLine({ found: { members: request.kind === 'route' ? membersOf(request) : [] } }))
    socket.on('data', (chunk: Buffer) => inner.write(chunk))
  })
  inner.on('error', () => send(toLine({})))
  inner.on('data', send)
  inner.on('close', () => socket.end())
  // A child that has closed its side still gets the replies that are on their way.
  socket.allowHalfOpen = true
  socket.on('end', () => inner.end())
  socket.on('close', () => inner.destroy())
  // Nothing can listen on port 0.
  inner.open(address.path || port !== 0 ? server : undefined)
}

export class Reception {
  /** Those that children have asked for. The index is the id. */
  private readonly clusters: ServerCluster[] = []

  receive(socket: Socket): void {
    readLine(socket, (line) => {
      try {
        const request = parseRequest(line)
        if (request.kind === 'dial') return join(socket, this.serverFor(request), request)
        if (request.kind === 'route') return join(socket, serverOnRoute(request), request)
        const found =
          request.kind === 'cluster' ? this.layoutOfCluster(request) : layoutOfGroup(request.name, request.sentinels)
        socket.end(toLine({ found }))
      } catch (error) {
        socket.end(toLine({ error: (error as Error).message }))
      }
    })
  }

  private serverFor({ address, cluster, sentinels }: DialRequest): Server | undefined {
    if (sentinels)
      return serverBehindSentinels(sentinels.name, sentinels.announced, sentinels.isMapped ? address : undefined)
    return this.clusters[cluster ?? -1]?.serverAt(address) ?? serverToDial(address)
  }

  private layoutOfCluster({ named, resolved, mapped }: ClusterRequest): ClusterLayout | undefined {
    const cluster = clusterToDial(named, resolved)
    if (!cluster) return undefined
    if (!this.clusters.includes(cluster)) this.clusters.push(cluster)
    const { endpoints } = cluster
    endpoints.forEach(([, server], i) => mapped?.[i] && cluster.addAddress(mapped[i], server))
    return { id: this.clusters.indexOf(cluster), endpoints: endpoints.map(([endpoint]) => endpoint) }
  }
}
