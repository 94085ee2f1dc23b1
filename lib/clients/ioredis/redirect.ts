import { EventEmitter } from 'node:events'
import { adaptClient, adaptPrototype } from './adapt'
import { adaptClusterPrototype } from './adapt-cluster'
import { IORedis, IORedisCluster } from './installed'
import type { ClientState } from './tenant'

type Init = (this: object, ...args: unknown[]) => void

const ORIGINAL_INIT = Symbol.for('ioredis-double.EventEmitter.init')

/** The prototype, among an object's ancestors, that first defined `method`. */
function definerOf(object: object, method: string): object {
  let prototype = Object.getPrototypeOf(object) as object
  while (method in Object.getPrototypeOf(prototype)) prototype = Object.getPrototypeOf(prototype) as object
  return prototype
}

function redirectIfIoredis(emitter: object): void {
  // Jest shares Node's own modules between test files. An object of another file's realm is not ours to touch.
  if (!(emitter instanceof Object && 'sendCommand' in emitter && 'defineCommand' in emitter)) return
  if ('refreshSlotsCache' in emitter) adaptClusterPrototype(definerOf(emitter, 'refreshSlotsCache'))
  if (!('recoverFromFatalError' in emitter && 'options' in emitter)) return
  adaptPrototype(definerOf(emitter, 'recoverFromFatalError'))
  adaptClient(emitter as unknown as ClientState)
}

/**
 * Sends every ioredis client that is created from now on to the in-memory servers, whichever copy of
 * ioredis it comes from. No module hook reaches them all: Jest has a loader of its own, and a copy may
 * be bundled or already loaded. But each client initialises itself as an EventEmitter just before it
 * chooses a connector, so that is where it is caught.
 */
export function redirectEveryClient(): void {
  adaptPrototype(IORedis.prototype)
  adaptClusterPrototype(IORedisCluster.prototype)
  const emitterClass = EventEmitter as unknown as { init: Init; [ORIGINAL_INIT]?: Init }
  // Each call replaces the last one's hook, which would otherwise keep a finished test file in memory.
  const original = (emitterClass[ORIGINAL_INIT] ??= emitterClass.init)
  emitterClass.init = function (...args) {
    original.apply(this, args)
    redirectIfIoredis(this)
  }
}
