// From a socket to the objects of node-redis that have it.
import type { EventEmitter } from 'node:events'
import { interceptingEvents } from './emitters'
import { kindOf, type RedisClient, type RedisSocket } from './internals'

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as EventEmitter declares it
export type Listener = (...args: any[]) => void

function isRedisSocket(emitter: EventEmitter | undefined): emitter is RedisSocket {
  const { isOpen, isReady } = (emitter ?? {}) as Partial<RedisSocket>
  return typeof isOpen === 'boolean' && typeof isReady === 'boolean'
}

/** The RedisSocket to which a listener forwards its data. The listener is called, and the event goes no further. */
export function redisSocketOf(listener: Listener): RedisSocket | undefined {
  let target: EventEmitter | undefined
  const swallow = (emitter: EventEmitter): boolean => ((target ??= emitter), true)
  interceptingEvents(swallow, () => listener(Buffer.alloc(0)))
  return isRedisSocket(target) ? target : undefined
}

/** The client repeats the `connect` event of its RedisSocket, before its handshake. `take` gets it then. */
export function onClientOf(redisSocket: RedisSocket, take: (client: RedisClient) => void): void {
  let isFound = false
  const see = (emitter: EventEmitter, _event: unknown, proceed: () => boolean): boolean => {
    if (!isFound && kindOf(emitter) === 'client') {
      isFound = true
      take(emitter as unknown as RedisClient)
    }
    return proceed()
  }
  redisSocket.emit = (event, ...args: unknown[]): boolean => {
    delete (redisSocket as Partial<RedisSocket>).emit
    return interceptingEvents(see, () => redisSocket.emit(event, ...args))
  }
}

/** With 'auto' the handshake looks the host up in DNS, only to choose a word for a command of Redis Enterprise. */
export function keepOffDns({ options }: RedisClient): void {
  if (options?.maintEndpointType === 'auto') options.maintEndpointType = 'external-ip'
}
