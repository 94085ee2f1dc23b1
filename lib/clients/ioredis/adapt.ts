import { areImmediatesReal } from '../../runtime/fakes'
import { onMicrotask, runUncaught } from '../../runtime/real-time'
import { addedMembers } from './added-members'
import { type ConnectorOption, isNodeConnector, MemoryConnector } from './connector'
import type { RedisOptions } from './options'
import { applyStartingState } from './starting-state'
import { type ClientState, setTenant, Tenant, tenantOf } from './tenant'

/** The members of ioredis's class, some private, that we replace or use. */
interface Internals extends ClientState {
  status: string
  emit(event: string, argument: unknown): boolean
  _readyCheck: (this: Internals, callback: unknown) => void
  parseOptions: (this: Internals, ...args: unknown[]) => void
  setStatus: (this: Internals, status: string, argument?: unknown) => void
}

type Reach = 'all' | 'cluster nodes'

export const ADAPTED = Symbol.for('ioredis-double.adapted')

let adoptive: ConnectorOption | undefined

/** The clients that `work` constructs get this connector of a cluster's nodes, if there is one. */
export function adoptClients(Connector: ConnectorOption | undefined, work: () => void): void {
  const outer = adoptive
  adoptive = Connector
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
 * Auto-pipelining waits on setImmediate and process.nextTick, which fake timers hold back. While they do,
 * every command is exempt from it. The options still read as they were given.
 */
export function keepAutoPipeliningFromFakes(options: RedisOptions): void {
  const given = [...(options.autoPipeliningIgnoredCommands ?? [])]
  const includes = (command: string): boolean => !areImmediatesReal() || given.indexOf(command) >= 0
  options.autoPipeliningIgnoredCommands = Object.defineProperty(given, 'includes', { value: includes })
}

/** Points a client, whose options have been parsed, at memory. */
export function adaptClient(client: ClientState): void {
  const { options } = client
  if (tenantOf(options)) return
  checkOptions(options)
  if (adoptive) options.Connector = adoptive
  else if (!isNodeConnector(options.Connector)) options.Connector = MemoryConnector as unknown as ConnectorOption
  if (options.enableAutoPipelining) keepAutoPipeliningFromFakes(options)
  const tenant = new Tenant(client)
  setTenant(options, tenant)
  applyStartingState(options, tenant)
}

export function method(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true }
}

/** ioredis emits these on process.nextTick, which Jest's fake timers hold back. */
export function setStatus(this: Pick<Internals, 'status' | 'emit'>, status: string, argument?: unknown): void {
  this.status = status
  onMicrotask(() => runUncaught(() => this.emit(status, argument)))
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
  const isInMemory = ({ options }: Internals): boolean =>
    adapted[ADAPTED] === 'all' || isNodeConnector(options.Connector)
  Object.defineProperties(prototype, {
    parseOptions: method(function (this: Internals, ...args: unknown[]): void {
      parseOptions.apply(this, args)
      if (adoptive || isInMemory(this)) adaptClient(this)
    }),
    _readyCheck: method(function (this: Internals, callback: unknown): void {
      const tenant = tenantOf(this.options)
      if (tenant) tenant.isCheckingReadiness = true
      readyCheck.call(this, callback)
      if (tenant) tenant.isCheckingReadiness = false
    }),
    setStatus: method(function (this: Internals, status: string, argument?: unknown): void {
      if (status === 'end') tenantOf(this.options)?.moveOut()
      ;(isInMemory(this) ? setStatus : setStatusOnTick).call(this, status, argument)
    }),
  })
}
