// A child's end of the parent's private socket.
import { Socket } from 'node:net'
import { showAddress } from '../../controls/address'
import { type Address, book, keyOf } from '../../controls/book'
import { linkToParent } from './link'
import {
  type Acceptance,
  type Answer,
  type ClusterRequest,
  type DialRequest,
  readLine,
  type Request,
  type RouteRequest,
  type SentinelsRequest,
  toLine,
} from './messages'

const BLOCKED =
  "ioredis-double: this process cannot reach its parent's in-memory servers, because the parent started it with " +
  'spawnSync, execSync or execFileSync, and can answer nothing until it ends. Start it with spawn, exec, execFile or fork.'

const GONE =
  "ioredis-double: the parent's in-memory servers are gone. Its test file or process has ended, or it no longer has " +
  "'child-processes' in its 'intercept' setting."

let hasWarnedOfOwnServer = false

/** The controls act on the servers of the process that calls them, which a child may not expect. */
function warnOfOwnServer(address: Address): void {
  if (hasWarnedOfOwnServer || !book.servers.has(keyOf(address))) return
  hasWarnedOfOwnServer = true
  console.warn(
    `ioredis-double: this child has a server of its own at ${showAddress(address)}, but its clients use the parent's. ` +
      "Call getServer() in the parent, or give the client the 'server' option.",
  )
}

/** Rejects at once if the parent cannot answer, and never will. */
function send<Found>(socket: Socket, request: Request): Promise<Found | undefined> {
  const path = linkToParent()?.socket
  return new Promise((resolve, reject) => {
    if (path === undefined) return reject(new Error(BLOCKED))
    const fail = (cause: unknown): void => reject(new Error(GONE, cause instanceof Object ? { cause } : {}))
    socket.on('error', fail).on('close', fail)
    socket.connect(path).write(toLine(request))
    readLine(socket, (line) => {
      const { found, error } = JSON.parse(line) as Answer<Found>
      if (error === undefined) resolve(found)
      else reject(new Error(error))
    })
  })
}

/** Resolves to nothing if the parent has nothing at the addresses, and may not create it. */
export function askParent<Found>(request: ClusterRequest | SentinelsRequest): Promise<Found | undefined> {
  const socket = new Socket()
  return send<Found>(socket, request).finally(() => socket.destroy())
}

/** Resolves to a socket that is connected to one of the parent's servers, or to nothing if that refuses. */
export async function dialParent(
  request: DialRequest | RouteRequest,
): Promise<(Acceptance & { socket: Socket }) | undefined> {
  warnOfOwnServer(request.address)
  const socket = new Socket()
  let acceptance: Acceptance | undefined
  try {
    acceptance = await send<Acceptance>(socket, request)
    return acceptance && { ...acceptance, socket }
  } finally {
    if (!acceptance) socket.destroy()
  }
}
