import { MemorySocket } from '../memory-socket'
import { unsupported } from './internals'
import { type Listener, redisSocketOf } from './owners'
import { type Stay, Tenant } from './tenant'

/** An in-memory socket that finds out which client of node-redis has it, and has the `socketTimeout` of that client. */
export class NodeRedisSocket extends MemorySocket {
  readonly #stay: Stay
  #idleLimit = 0
  #idleTimer: NodeJS.Timeout | undefined = undefined

  constructor(stay: Stay, port: number, isSecure: boolean) {
    super({ port, isSecure, credentials: 'any', owner: stay })
    this.#stay = stay
  }

  /** The client listens for data once it is connected, and before it sends anything. */
  override on(event: string | symbol, listener: Listener): this {
    if (event === 'data' && !this.#stay.tenant && !this.pending) {
      const redisSocket = redisSocketOf(listener)
      if (redisSocket) Tenant.moveIn(redisSocket, this.#stay, this)
      else this.destroy(unsupported('its socket does not pass data on to a RedisSocket'))
    }
    return super.on(event, listener)
  }

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    if (event === 'data' || event === 'close') this.#restartIdleTimer(false)
    return super.emit(event, ...args)
  }

  override write(...args: Parameters<MemorySocket['write']>): boolean {
    this.#restartIdleTimer(true)
    return super.write(...args)
  }

  /** A connection is made or refused at once, so a limit on that needs no timer. */
  override setTimeout(milliseconds = 0): this {
    if (!this.connecting) this.#idleLimit = milliseconds
    this.#restartIdleTimer(false)
    return this
  }

  /** The timer keeps the process alive only while a reply is awaited. */
  #restartIdleTimer(awaitsReply: boolean): void {
    if (this.#idleTimer !== undefined) clearTimeout(this.#idleTimer)
    const isWanted = this.#idleLimit > 0 && !this.destroyed
    this.#idleTimer = isWanted ? setTimeout(() => this.emit('timeout'), this.#idleLimit) : undefined
    // jsdom's timers are numbers.
    if (!awaitsReply) this.#idleTimer?.unref?.()
  }
}
