// Sends the clients of any copy of ioredis to memory.
import { callers } from '../../runtime/callers'
import { reach } from '../network/reach'
import { watchNetwork } from '../network/watch'
import { adaptClient, adaptPrototype } from './adapt'
import { adaptClusterPrototype } from './adapt-cluster'
import { onEachClient } from './construction'
import { adoptEarlierClients } from './earlier-clients'
import { IORedis, IORedisCluster, isInstalled } from './installed'
import type { ClientState } from './tenant'

/** Enough to see past our own frames, and those of ioredis's constructor. */
const FRAMES = 10

/** The prototype, among an object's ancestors, that first defined `method`. */
function definerOf(object: object, method: string): object {
  let prototype = Object.getPrototypeOf(object) as object
  while (method in Object.getPrototypeOf(prototype)) prototype = Object.getPrototypeOf(prototype) as object
  return prototype
}

function redirectPrototype(prototype: object): void {
  adaptPrototype(prototype)
  if (reach.ioredis === 'all clients') adoptEarlierClients(prototype)
}

/** For a client that is being constructed. */
export function redirectClient(client: object): void {
  if ('refreshSlotsCache' in client) return adaptClusterPrototype(definerOf(client, 'refreshSlotsCache'))
  if (!('recoverFromFatalError' in client)) return
  redirectPrototype(definerOf(client, 'recoverFromFatalError'))
  adaptClient(client as unknown as ClientState)
}

/** Sends the clients of ioredis and iovalkey to the in-memory servers: those made from now on, or earlier ones too. */
export function redirectEveryClient(which: 'new clients' | 'all clients'): void {
  if (reach.ioredis !== 'all clients') reach.ioredis = which
  if (isInstalled) {
    redirectPrototype(IORedis.prototype)
    adaptClusterPrototype(IORedisCluster.prototype)
  }
  watchNetwork()
  onEachClient(redirectClient)
}

/** Whether the code that is constructing a client is in node_modules, and is not ioredis making one for itself. */
function isMadeByLibrary(): boolean {
  const files = callers(FRAMES).map(({ file }) => file)
  const constructor = files.findIndex((file) => /\/built\/(Redis|redis\/index)\.js$/.test(file))
  const maker = constructor < 0 ? '' : (files[constructor + 1] ?? '')
  return maker.includes('/node_modules/') && !/\/(ioredis|iovalkey)\/built\//.test(maker)
}

/** While `isWanted`, sends the clients that libraries make to the in-memory servers, and leaves the application's own. */
export function redirectLibrariesWhen(isWanted: () => boolean): void {
  if (reach.ioredis !== 'no clients') return
  onEachClient((client) => {
    if (!('recoverFromFatalError' in client) || !isWanted() || !isMadeByLibrary()) return
    adaptPrototype(definerOf(client, 'recoverFromFatalError'), 'chosen')
    adaptClient(client as unknown as ClientState)
  })
}
