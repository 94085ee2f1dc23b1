import { onMicrotask } from '../engine/real-time'
import { addedMembers } from './added-members'
import { MemoryConnector } from './connector'
import type { RedisOptions } from './options'
import { applyStartingState } from './starting-state'
import { refuse } from './unsupported'

/** The members of ioredis's class, some private, that we replace or use. */
interface Internals {
  options: RedisOptions
  status: string
  emit(event: string, argument: unknown): boolean
  parseOptions: (this: Internals, ...args: unknown[]) => void
  setStatus: (this: Internals, status: string, argument?: unknown) => void
}

const ADAPTED = Symbol.for('ioredis-double.adapted')

function checkOptions({ server, sentinels }: RedisOptions): void {
  // Not instanceof: a server outlives jest.resetModules(), and its class does not.
  if (server != null && typeof server.accept !== 'function') {
    throw new TypeError("ioredis-double: the 'server' option must come from new Server() or getServer().")
  }
  if (sentinels && !server) {
    refuse("the 'sentinels' option", "Leave it out in tests, or name the master with the 'server' option.")
  }
}

/**
 * Auto-pipelining waits on setImmediate, which fake timers hold back, and there is no network to batch for.
 * So every command is exempt from it, while the options still read as they were given.
 */
function exemptFromAutoPipelining(options: RedisOptions): void {
  const given = [...(options.autoPipeliningIgnoredCommands ?? [])]
  options.autoPipeliningIgnoredCommands = Object.defineProperty(given, 'includes', { value: () => true })
}

/** Points a client's parsed options at memory. */
export function adaptOptions(options: RedisOptions): void {
  checkOptions(options)
  options.Connector = MemoryConnector as unknown as RedisOptions['Connector']
  if (options.enableAutoPipelining) exemptFromAutoPipelining(options)
  applyStartingState(options)
}

function method(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true }
}

/**
 * Makes every client with this prototype talk to an in-memory server. It takes the prototype of any copy of
 * ioredis's `Redis`, 5 or 6, or of a subclass. A second call on the same prototype does nothing.
 */
export function adaptPrototype(prototype: object): void {
  if (Object.hasOwn(prototype, ADAPTED)) return
  const { parseOptions } = prototype as Internals

  Object.defineProperties(prototype, {
    [ADAPTED]: { value: true },

    parseOptions: method(function (this: Internals, ...args: unknown[]): void {
      parseOptions.apply(this, args)
      adaptOptions(this.options)
    }),

    // ioredis emits these on process.nextTick, which Jest's fake timers hold back.
    setStatus: method(function (this: Internals, status: string, argument?: unknown): void {
      this.status = status
      onMicrotask(() => this.emit(status, argument))
    }),

    ...addedMembers,
  })
}
