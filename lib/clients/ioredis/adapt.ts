import { book, keyOf } from '../../controls/book'
import { areImmediatesReal } from '../../runtime/fakes'
import { onMicrotask, runUncaught } from '../../runtime/real-time'
import { reach } from '../network/reach'
import { addedMembers } from './added-members'
import { sendCommandNotingSites } from './call-sites'
import { isMemoryConnector, isNodeConnector, memoryConnector, nodeConnector, ownConnector } from './connector'
import { method, requireMethods } from './internals'
import type { RedisOptions } from './options'
import { isForRealServer, leaveOnNetwork, REAL_NODE } from './real-servers'
import { applyStartingState } from './starting-state'
import { type ClientState, restoreTenant, setTenant, Tenant, tenantOf } from './tenant'

/** The members of ioredis's class, some private, that we replace or use. */
interface Internals extends ClientState {
  status: string
  readonly connector: { connectToSentinel?: (...args: unknown[]) => unknown }
  emit(event: string, argument: unknown): boolean
  _readyCheck: (this: Internals, callback: unknown) => void
  parseOptions: (this: Internals, ...args: unknown[]) => void
  setStatus: (this: Internals, status: string, argument?: unknown) => void
}

/** With 'chosen', only the clients that have been given a connector of ours. */
type Reach = 'all' | 'chosen'

export const ADAPTED = Symbol.for('ioredis-double.adapted')

let adoptive: object | undefined

/** The clients that `work` constructs get these options too. ioredis gives few of ours to those that it makes for itself. */
export function adoptClients<T>(options: object | undefined, work: () => T): T {
  const outer = adoptive
  adoptive = options
  try {
    return work()
  } finally {
    adoptive = outer
  }
}

/** ioredis 4 makes a cluster's sharded subscribers out of our reach. Their names tell them apart. */
function adoptShardedSubscriber(options: RedisOptions): void {
  if (options.Connector || !String(options.connectionName).startsWith('ioredis-cluster(ssubscriber)')) return
  const cluster = book.clusters.get(keyOf(options))
  if (reach.realNodes.has(keyOf(options))) Object.assign(options, REAL_NODE)
  else if (cluster) options.Connector = nodeConnector(cluster)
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

/** Points a client, whose options have been parsed, at memory, unless its address is a real one. */
export function adaptClient(client: ClientState): void {
  const { options } = client
  if (tenantOf(options)) return
  checkOptions(options)
  if (isForRealServer(options)) return leaveOnNetwork(options)
  if (!isNodeConnector(options.Connector)) options.Connector = memoryConnector(ownConnector(options))
  if (options.enableAutoPipelining) keepAutoPipeliningFromFakes(options)
  const tenant = new Tenant(client)
  setTenant(client, tenant)
  applyStartingState(options, tenant)
}

/** ioredis emits these on process.nextTick, which Jest's fake timers hold back. */
export function setStatus(this: Pick<Internals, 'status' | 'emit'>, status: string, argument?: unknown): void {
  this.status = status
  onMicrotask(() => runUncaught(() => this.emit(status, argument)))
}

/** The sentinels that real ones name are real too. */
function followRealSentinels({ connector, options }: Internals): void {
  const { connectToSentinel } = connector
  if (!connectToSentinel || Object.hasOwn(connector, 'connectToSentinel') || !isForRealServer(options)) return
  connector.connectToSentinel = (...args) => adoptClients(REAL_NODE, () => connectToSentinel.apply(connector, args))
}

/**
 * Makes the clients with this prototype talk to in-memory servers. It takes the prototype of any copy of the `Redis`
 * of ioredis or iovalkey, or of a subclass.
 */
export function adaptPrototype(prototype: object, which: Reach = 'all'): void {
  const adapted = prototype as Internals & { [ADAPTED]?: Reach }
  const isFirst = !Object.hasOwn(prototype, ADAPTED)
  if (!isFirst && (adapted[ADAPTED] === 'all' || which !== 'all')) return
  requireMethods(prototype, 'Redis', ['parseOptions', 'setStatus', '_readyCheck'])
  Object.defineProperties(prototype, { [ADAPTED]: method(which), ...(which === 'all' && addedMembers) })
  if (!isFirst) return

  const { parseOptions, setStatus: setStatusOnTick, _readyCheck: readyCheck } = adapted
  Object.defineProperties(prototype, {
    parseOptions: method(function (this: Internals, ...args: unknown[]): void {
      parseOptions.apply(this, args)
      const { options } = this
      if (adoptive) Object.assign(options, adoptive)
      adoptShardedSubscriber(options)
      if (adapted[ADAPTED] === 'all' || isMemoryConnector(options.Connector) || isForRealServer(options))
        adaptClient(this)
    }),
    sendCommand: method(sendCommandNotingSites(prototype)),
    _readyCheck: method(function (this: Internals, callback: unknown): void {
      const tenant = tenantOf(this.options)
      if (tenant) tenant.isCheckingReadiness = true
      readyCheck.call(this, callback)
      if (tenant) tenant.isCheckingReadiness = false
    }),
    setStatus: method(function (this: Internals, status: string, argument?: unknown): void {
      const tenant = restoreTenant(this)
      if (status === 'connecting' && !tenant) followRealSentinels(this)
      if (status === 'end') tenant?.moveOut()
      ;(tenant ? setStatus : setStatusOnTick).call(this, status, argument)
    }),
  })
}
