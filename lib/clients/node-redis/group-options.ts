// The options of a cluster client or a sentinel client, which keeps them private.
import type { Endpoint } from '../../protocol/endpoint'
import { onMicrotask } from '../../runtime/real-time'
import { type ClientOptions, selfOf } from './internals'

export interface GroupOptions {
  readonly rootNodes?: readonly ClientOptions[]
  readonly defaults?: ClientOptions
  readonly name?: string
  readonly sentinelRootNodes?: readonly Endpoint[]
  readonly nodeClientOptions?: ClientOptions
  readonly nodeAddressMap?: Record<string, Endpoint | undefined> | ((address: string) => Endpoint | undefined)
}

/** Global, so that it outlives jest.resetModules(). */
const OPTIONS = Symbol.for('ioredis-double.node-redis.options')

interface GroupClient {
  [OPTIONS]?: GroupOptions
  duplicate?(): unknown
}

function Echo(options: GroupOptions): GroupOptions {
  return options
}

/** `duplicate` hands them to the constructor that it finds on the prototype. */
function throughDuplicate(client: GroupClient): GroupOptions | undefined {
  if (!client.duplicate) return undefined
  const prototype = Object.getPrototypeOf(client) as object
  Object.setPrototypeOf(client, Object.create(prototype, { constructor: { value: Echo } }) as object)
  try {
    return client.duplicate() as GroupOptions
  } finally {
    Object.setPrototypeOf(client, prototype)
  }
}

export function optionsOfGroup(given: object): GroupOptions | undefined {
  const client = selfOf(given) as GroupClient
  if (!client[OPTIONS]) Object.defineProperty(client, OPTIONS, { value: throughDuplicate(client), configurable: true })
  return client[OPTIONS]
}

/** The constructor of version 5's sentinel client reads each of these. No application is likely to give them all. */
const OPTIONAL = ['clientSideCache', 'maxCommandRediscovers', 'scanInterval', 'passthroughClientErrorEvents']

let stopListening: (() => void) | undefined

/**
 * For a sentinel client that is being constructed. In version 5 it has no `duplicate`, so its options are seen as it
 * reads one that was left out, which leads to `Object.prototype`. That is put back at once.
 */
export function catchOptionsOf(client: GroupClient): void {
  stopListening?.()
  if (client.duplicate) return
  const names = OPTIONAL.filter((name) => !(name in Object.prototype))
  const stop = (stopListening = (): void => names.forEach((name) => Reflect.deleteProperty(Object.prototype, name)))
  function get(this: GroupOptions): undefined {
    if (!this.sentinelRootNodes) return
    Object.defineProperty(client, OPTIONS, { value: this })
    stop()
  }
  for (const name of names) {
    Object.defineProperty(Object.prototype, name, {
      configurable: true,
      get,
      set(this: object, value: unknown) {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true })
      },
    })
  }
  onMicrotask(stop)
}
