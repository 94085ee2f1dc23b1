// In a child process or thread, the servers are the parent's.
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
