// A connection to the parent begins with one line of JSON from each side. After a dial that is accepted, RESP follows.
import type { Socket } from 'node:net'
import type { Address } from '../../controls/book'
import type { Credentials } from '../../engine/clients/connection'
import type { Endpoint } from '../../protocol/endpoint'
import type { Route } from '../node-redis/route'

/** Asks to be joined to the server at an address. */
export interface DialRequest {
  readonly kind: 'dial'
  readonly address: Address
  readonly credentials?: Credentials | undefined
  /** The `id` of the cluster whose node it is. */
  readonly cluster?: number | undefined
  /** The group whose sentinels named `announced`, and whether `natMap` made `address` of that. */
  readonly sentinels?: { readonly name: string; readonly announced: Endpoint; readonly isMapped: boolean } | undefined
}

/** The same for a client of node-redis, whose credentials are not known when it dials. */
export interface RouteRequest extends Route {
  readonly kind: 'route'
}

/** Asks for the cluster that has these start-up nodes, by their names or by what those resolved to. */
export interface ClusterRequest {
  readonly kind: 'cluster'
  readonly named: readonly Endpoint[]
  readonly resolved: readonly Endpoint[]
  /** What `natMap` makes of the `endpoints` of an earlier answer. */
  readonly mapped?: readonly Address[]
}

/** Asks what these sentinels would say of a group. */
export interface SentinelsRequest {
  readonly kind: 'sentinels'
  readonly name: string
  readonly sentinels: readonly Endpoint[]
}

export type Request = DialRequest | RouteRequest | ClusterRequest | SentinelsRequest

/** What a dial that is accepted finds. The members are those of a route's cluster or sentinel group. */
export interface Acceptance {
  readonly members: readonly Endpoint[]
}

export interface ClusterLayout {
  readonly id: number
  readonly endpoints: readonly Endpoint[]
}

/** With neither member, there is nothing at the address, or it is down. */
export interface Answer<Found = unknown> {
  readonly found?: Found | undefined
  readonly error?: string
}

const MAX_LINE_BYTES = 2 ** 20

export const toLine = (message: Request | Answer): string => `${JSON.stringify(message)}\n`

/** Calls back with the first line, and leaves what follows it unread. A peer whose line is too long is cut off. */
export function readLine(socket: Socket, onLine: (line: string) => void): void {
  let received = Buffer.alloc(0)
  socket.on('readable', function read() {
    for (let chunk: Buffer | null; (chunk = socket.read() as Buffer | null);)
      received = Buffer.concat([received, chunk])
    const end = received.indexOf('\n')
    if (end < 0) return void (received.length > MAX_LINE_BYTES && socket.destroy())
    socket.off('readable', read)
    if (end + 1 < received.length) socket.unshift(received.subarray(end + 1))
    onLine(received.toString('utf8', 0, end))
  })
}
