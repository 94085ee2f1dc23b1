// In a child process or thread, the servers are the parent's.
import type { EventEmitter } from 'node:events'
import { onMicrotask } from '../../runtime/real-time'
import { dialParent } from '../children/ask-parent'
import { RelaySocket } from '../children/relay-socket'
import { refusal } from '../memory-socket'
import { type RedisSocket, unsupported } from './internals'
import { keepOffDns, type Listener, onClientOf, redisSocketOf } from './owners'
import type { Route } from './route'
import { noteMembersInParent } from './topology'

/**
 * For a parent that will never answer. A client would try again after any error of its socket, so it is closed as it
 * announces the connection, and the error is thrown from there and from its own report of that.
 */
function failForGood(redisSocket: RedisSocket, error: unknown): void {
  const { emit } = redisSocket
  const restore = (): unknown => delete (redisSocket as Partial<RedisSocket>).emit
  redisSocket.emit = (event, ...args: unknown[]): boolean => {
    if (event !== 'connect' && event !== 'error') return emit.call(redisSocket, event, ...args)
    if (event === 'error') throw error
    onMicrotask(restore)
    if (redisSocket.isOpen) (redisSocket.destroy ?? redisSocket.disconnect)!.call(redisSocket)
    emit.call(redisSocket, 'error', error)
    throw error
  }
}

interface SentinelClient extends EventEmitter {
  readonly isOpen: boolean
  destroy(): Promise<void>
}

/** Each ends one sentinel client. */
const sentinelEnds: ((error: unknown) => void)[] = []

/** A sentinel client makes new clients when one fails, so it is ended as a whole. `connecting` is from its `connect`. */
export function untilParentIsLost(given: object, connecting: unknown): Promise<unknown> {
  const client = given as SentinelClient
  const loss = new Promise((_resolve, reject) =>
    sentinelEnds.push((error) => {
      reject(error)
      if (!client.isOpen) return
      client.destroy().catch(() => undefined)
      if (client.listenerCount('error') > 0) client.emit('error', error)
    }),
  )
  return Promise.race([connecting, loss])
}

export class SocketToParent extends RelaySocket {
  #failure: unknown = undefined

  constructor(route: Route, port: number, isSecure: boolean) {
    super(isSecure)
    dialParent({ kind: 'route', ...route }).then(
      (accepted) => {
        if (!accepted) return void this.destroy(refusal(port))
        noteMembersInParent(route, accepted.members)
        this.open(accepted.socket)
      },
      (error: unknown) => {
        this.#failure = error
        if (route.sentinels) for (const end of sentinelEnds.splice(0)) end(error)
        this.open(undefined)
      },
    )
  }

  /** The client listens for data once it is connected, and before it sends anything. */
  override on(event: string | symbol, listener: Listener): this {
    if (event === 'data') {
      const redisSocket = redisSocketOf(listener)
      if (!redisSocket) this.destroy(unsupported('its socket does not pass data on to a RedisSocket'))
      else if (this.#failure) failForGood(redisSocket, this.#failure)
      else onClientOf(redisSocket, keepOffDns)
    }
    return super.on(event, listener)
  }
}
