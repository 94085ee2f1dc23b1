// Sees each Redis client that is about to use the network, and gives it an in-memory socket or a warning.
import net from 'node:net'
import tls from 'node:tls'
import { type Address, book, keyOf } from '../../controls/book'
import { settings } from '../../controls/settings'
import { callers } from '../../runtime/callers'
import { isTornDown } from '../../runtime/sandbox'
import { type Hook, hookInto } from '../../runtime/seam'
import { MemorySocket } from '../memory-socket'
import { isReal, serverToDial } from './addresses'
import { type Dial, libraryAmong } from './dial'
import { reach } from './reach'
import { warnOfDial } from './warning'

/** Enough to see past a spy or another library's wrapper. */
const FRAMES = 16

/** Its code loads only for those who have turned it on. */
export function nodeRedisIfIntercepted(): typeof import('../node-redis') | undefined {
  return settings.intercept.includes('node-redis')
    ? (require('../node-redis') as typeof import('../node-redis'))
    : undefined
}

/** For a client that was made before we could adapt it, and of which we therefore know nothing. */
function openInMemory({ address, isSecure }: Dial): MemorySocket {
  const socket = new MemorySocket({ port: Number(address.port ?? 0), isSecure, credentials: 'any', owner: undefined })
  socket.open(serverToDial(address))
  return socket
}

/** Returns nothing if the client is to use the network. */
function socketFor(dial: Dial): object | undefined {
  if (isReal(dial.address)) return undefined
  if (dial.library === 'ioredis' && reach.realNodes.has(keyOf(dial.address))) return undefined
  if (dial.library === 'ioredis' && reach.ioredis === 'all clients') return openInMemory(dial)
  const nodeRedis = dial.library === 'node-redis' && nodeRedisIfIntercepted()
  if (nodeRedis) return nodeRedis.socketFor(dial)
  if (!book.listeners.has(keyOf(dial.address))) warnOfDial(dial.library, dial.address)
  return undefined
}

function hookFor(isSecure: boolean): Hook {
  return (connect, self, args) => {
    const [options] = args as [Dial['options']]
    // Every client passes an object. One of another realm is from a later test file, which has not loaded us.
    if (!(options instanceof Object) || isTornDown()) return connect.apply(self, args)
    const stack = callers(FRAMES)
    const library = libraryAmong(stack)
    const { host, port, path } = options as Address
    const socket = library && socketFor({ library, address: { host, port, path }, isSecure, options, callers: stack })
    return socket ?? connect.apply(self, args)
  }
}

/** From now on. Any other connection is made as it was asked for. */
export function watchNetwork(): void {
  hookInto(net, 'connect', hookFor(false))
  hookInto(net, 'createConnection', hookFor(false))
  hookInto(tls, 'connect', hookFor(true))
}
