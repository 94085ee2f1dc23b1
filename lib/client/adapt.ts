import type { ServerCluster } from '../controls/server-cluster'
import { onMicrotask } from '../engine/real-time'
import { addedMembers } from './added-members'
import { MemoryConnector } from './connector'
import type { RedisOptions } from './options'
import { applyStartingState } from './starting-state'

/** The members of ioredis's class, some private, that we replace or use. */
interface Internals {
  options: RedisOptions
  status: string
  emit(event: string, argument: unknown): boolean
  stream: { isCheckingReadiness?: boolean }
  _readyCheck: (this: Internals, callback: unknown) => void
  parseOptions: (this: Internals, ...args: unknown[]) => void
  setStatus: (this: Internals, status: string, argument?: unknown) => void
}

type Reach = 'all' | 'cluster nodes'

const ADAPTED = Symbol.for('ioredis-double.adapted')

let adoptive: ServerCluster | undefined

/** The clients that `work` constructs become clients of the nodes of `cluster`, if there is one. */
export function adoptClients(cluster: ServerCluster | undefined, work: () => void): void {
  const outer = adoptive
  adoptive = cluster
  try {
    work()
  } finally {
    adoptive = outer
  }
}

function checkOptions({ server }: RedisOptions): void {
  // Not instanceof: a server outlives jest.resetModules(), and its class does not.
  if (server != null && typeof server.accept !== 'function') {
    throw new TypeError("ioredis-double: the 'server' option must come from new Server() or getServer().")
  }
}

/**
 * Auto-pipelining waits on setImmediate, which fake timers hold back, and there is no network to batch for.
 * So every command is exempt from it, while the options still read as they were given.
 */
export function exemptFromAutoPipelining(options: RedisOptions): void {
  const given = [...(options.autoPipeliningIgnoredCommands ?? [])]
  options.autoPipeliningIgnoredCommands = Object.defineProperty(given, 'includes', { value: () => true })
}

/** Points a client's parsed options at memory. */
export function adaptOptions(options: RedisOptions): void {
  checkOptions(options)
  if (adoptive) options.cluster = adoptive
  options.Connector = MemoryConnector as unknown as RedisOptions['Connector']
  if (options.enableAutoPipelining) exemptFromAutoPipelining(options)
  applyStartingState(options)
}

export function method(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true }
}

/** ioredis emits these on process.nextTick, which Jest's fake timers hold back. */
export function setStatus(this: Pick<Internals, 'status' | 'emit'>, status: string, argument?: unknown): void {
  this.status = status
  onMicrotask(() => this.emit(status, argument))
}

/**
 * Makes the clients with this prototype talk to in-memory servers: all of them, or only those that an
 * in-memory cluster's client makes. It takes the prototype of any copy of ioredis's `Redis`, 5 or 6, or of a subclass.
 */
export function adaptPrototype(prototype: object, reach: Reach = 'all'): void {
  const adapted = prototype as Internals & { [ADAPTED]?: Reach }
  const isFirst = !Object.hasOwn(prototype, ADAPTED)
  if (!isFirst && (adapted[ADAPTED] === 'all' || reach !== 'all')) return
  Object.defineProperties(prototype, { [ADAPTED]: method(reach), ...(reach === 'all' && addedMembers) })
  if (!isFirst) return

  const { parseOptions, setStatus: setStatusOnTick, _readyCheck: readyCheck } = adapted
  const isInMemory = ({ options }: Internals): boolean => adapted[ADAPTED] === 'all' || options.cluster !== undefined
  Object.defineProperties(prototype, {
    parseOptions: method(function (this: Internals, ...args: unknown[]): void {
      parseOptions.apply(this, args)
      if (adoptive || isInMemory(this)) adaptOptions(this.options)
    }),
    _readyCheck: method(function (this: Internals, callback: unknown): void {
      const { stream } = this
      stream.isCheckingReadiness = true
      readyCheck.call(this, callback)
      stream.isCheckingReadiness = false
    }),
    setStatus: method(function (this: Internals, status: string, argument?: unknown): void {
      ;(isInMemory(this) ? setStatus : setStatusOnTick).call(this, status, argument)
    }),
  })
}
