// Gives node-redis in-memory sockets. It loads only once `intercept` names it.
import { usesParentServers } from '../children/link'
import { checkAddress, checkTls } from '../ioredis/settings'
import type { Dial } from '../network/dial'
import { connectingGroup, routeOf } from './groups'
import { serverOnRoute } from './route'
import { NodeRedisSocket } from './socket'
import { setStay, Stay, stayOf } from './tenant'

export { watchGroup, watchGroups } from './groups'
export { scopeOfNodeRedis } from './scope'

/** Returns nothing if the client is to use the network. It throws what Node would for malformed settings. */
export function socketFor(dial: Dial): object | undefined {
  const { address, isSecure, options } = dial
  checkAddress(address)
  if (isSecure) checkTls(options)
  const route = routeOf(dial)
  if (!route) return undefined
  const port = address.path ? 0 : Number(address.port)
  if (usesParentServers()) {
    const { SocketToParent } = require('./through-parent') as typeof import('./through-parent')
    return new SocketToParent(route, port, isSecure)
  }
  // Nothing can listen on port 0.
  const stay = new Stay(address.path || port !== 0 ? serverOnRoute(route) : undefined)
  const group = connectingGroup()
  if (group && !stayOf(group)) setStay(group, stay)
  const socket = new NodeRedisSocket(stay, port, isSecure)
  socket.open(stay.server)
  return socket
}
