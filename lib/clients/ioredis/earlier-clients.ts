// Clients that were made before the set-up entry ran, as in Jest's `setupFiles`, and so have ioredis's own connector.
import type { Socket } from 'node:net'
import { MemorySocket } from '../memory-socket'
import { warnOfNetwork } from '../network/warning'
import { adaptClient } from './adapt'
import { method } from './internals'
import { isForRealServer } from './real-servers'
import { type ClientState, restoreTenant } from './tenant'

interface Internals extends ClientState {
  connector: unknown
  readonly stream?: Socket | MemorySocket
  connect: (this: Internals, ...args: unknown[]) => unknown
  sendCommand: (this: Internals, ...args: unknown[]) => unknown
}

const ADOPTS = Symbol.for('ioredis-double.adopts')

/** The clients that `passthrough` left on the network when they were first seen. */
const leftReal = new WeakSet<object>()

function isStray(client: Internals): boolean {
  if (restoreTenant(client) || leftReal.has(client)) return false
  if (isForRealServer(client.options)) leftReal.add(client)
  return !leftReal.has(client)
}

function adopt(client: Internals): void {
  adaptClient(client)
  client.connector = new client.options.Connector!(client.options)
}

/** Cuts a connection to the network. ioredis reconnects, to memory, and its commands wait until then. */
function recall(client: Internals): void {
  const { stream, options } = client
  if (!stream || stream instanceof MemorySocket || stream.destroyed) return
  warnOfNetwork(
    options,
    (address) => `a client reached ${address} over the real network before the set-up entry ran. It is now cut off.`,
    "list 'ioredis-double/register' first under setupFiles",
  )
  adopt(client)
  stream.destroy()
}

/** Has each earlier client with this prototype, which must be adapted, turn to memory at its next connect or command. */
export function adoptEarlierClients(prototype: object): void {
  if (Object.hasOwn(prototype, ADOPTS)) return
  const { connect, sendCommand } = prototype as Internals
  Object.defineProperties(prototype, {
    [ADOPTS]: { value: true },
    connect: method(function (this: Internals, ...args: unknown[]): unknown {
      if (isStray(this) && !['connecting', 'connect', 'ready'].includes(this.status)) adopt(this)
      return connect.apply(this, args)
    }),
    sendCommand: method(function (this: Internals, ...args: unknown[]): unknown {
      if (isStray(this)) recall(this)
      return sendCommand.apply(this, args)
    }),
  })
}
