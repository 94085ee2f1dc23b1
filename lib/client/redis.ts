import IORedis from 'ioredis/built/Redis'
import type { Server } from '../controls/server'
import { onMicrotask } from '../engine/real-time'
import { type ClientOptions, MemoryConnector, serverOf } from './connector'

/** The private members of ioredis's class that we replace or call. */
interface Internals {
  options: Record<string, unknown>
  status: string
  emit(event: string, argument: unknown): boolean
  parseOptions(this: Internals, ...args: unknown[]): void
  setStatus(this: Internals, status: string, argument?: unknown): void
}

/** ioredis's client, connected to an in-memory server. */
export class Redis extends IORedis {
  static override createClient(...args: unknown[]): Redis {
    return new Redis(...(args as []))
  }

  get server(): Server {
    return serverOf(this.options)
  }

  override duplicate(override?: Partial<ClientOptions>): never {
    return new Redis({ ...this.options, ...override } as object) as never
  }
}

const inherited = IORedis.prototype as unknown as Internals
const own = Redis.prototype as unknown as Internals

own.parseOptions = function (...args) {
  inherited.parseOptions.apply(this, args)
  this.options.Connector = MemoryConnector
  // Auto-pipelining waits on setImmediate, which fake timers hold back, and there is no network to batch for.
  this.options.enableAutoPipelining = false
}

// ioredis emits these on process.nextTick, which Jest's fake timers hold back.
own.setStatus = function (status, argument) {
  this.status = status
  onMicrotask(() => this.emit(status, argument))
}
