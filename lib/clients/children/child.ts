// What the preload loads at a child's first Redis client.
import { type Address, book, keyOf } from '../../controls/book'
import { redirectClient, redirectEveryClient } from '../ioredis/redirect'
import { isReal } from '../network/addresses'
import type { Library } from '../network/dial'
import { warnOfDial } from '../network/warning'
import { nodeRedisIfIntercepted, watchNetwork } from '../network/watch'

/** If so, the watch has seen each dial already, and knows more of it, such as which nodes a real cluster has. */
let isNetworkWatched = false

/** For a client of ioredis that is being constructed. The package itself sees the later ones. */
export function takeFirstClient(client: object): void {
  isNetworkWatched = true
  redirectEveryClient('new clients')
  redirectClient(client)
}

/** Likewise for node-redis, which the parent intercepts. */
export function takeFirstOfNodeRedis(emitter: object): void {
  isNetworkWatched = true
  watchNetwork()
  const nodeRedis = nodeRedisIfIntercepted()
  nodeRedis?.watchGroups()
  nodeRedis?.watchGroup(emitter)
}

/** A client is about to use the network. */
export function noteDial(library: Library, address: Address): void {
  if (!isNetworkWatched && !isReal(address) && !book.listeners.has(keyOf(address))) warnOfDial(library, address)
}
