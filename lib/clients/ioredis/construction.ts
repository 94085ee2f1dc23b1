// Catches the clients of any copy of ioredis. No module hook reaches them all: Jest has a loader of its own, and a copy
// may be bundled or already loaded. But each constructor runs `EventEmitter.call(this)` just before it chooses a
// connector. An own `call` on that class is plain JavaScript, and works alike in Node, Bun and Deno.
import { EventEmitter } from 'node:events'
import { hookInto, hookIntoAssignment } from '../../runtime/seam'

/** Jest's test files share Node's modules. A client whose methods are of another file's realm is not ours to touch. */
function isClient(emitter: unknown): emitter is object {
  const { sendCommand, defineCommand } = (emitter ?? {}) as Record<string, unknown>
  return sendCommand instanceof Function && defineCommand !== undefined
}

/** Calls `take` with each client as it is constructed, in place of any earlier `take`. */
export function onEachClient(take: (client: object) => void): void {
  hookInto(EventEmitter, 'call', (call, Class, args) => {
    const result = call.apply(Class, args)
    // A subclass inherits the hook.
    if (Class === EventEmitter && isClient(args[0])) take(args[0])
    return result
  })
  // The Cluster of ioredis 4 extends that class instead. Its constructor assigns this field early on.
  hookIntoAssignment(EventEmitter.prototype, '_readyDelayedCallbacks', (emitter) => {
    if (isClient(emitter)) take(emitter)
  })
}
