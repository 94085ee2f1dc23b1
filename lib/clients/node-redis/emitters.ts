// Ways to meet the objects of any copy of node-redis. It keeps them private, but each is an EventEmitter.
import { EventEmitter } from 'node:events'
import { isTornDown } from '../../runtime/sandbox'

type Emit = (this: EventEmitter, event: string | symbol, ...args: unknown[]) => boolean

const prototype = EventEmitter.prototype as { emit: Emit }

/** While `work` runs, `intercept` takes each event of each emitter. It calls `proceed` to have the event emitted. */
export function interceptingEvents<T>(
  intercept: (emitter: EventEmitter, event: string | symbol, proceed: () => boolean) => boolean,
  work: () => T,
): T {
  const { emit } = prototype
  prototype.emit = function (event, ...args) {
    return intercept(this, event, () => emit.call(this, event, ...args))
  }
  try {
    return work()
  } finally {
    prototype.emit = emit
  }
}

const COUNT = '_eventsCount'

const plain = (value: unknown): PropertyDescriptor => ({ value, writable: true, enumerable: true, configurable: true })

/**
 * Calls `see` with each emitter as it is constructed, in place of any earlier `see`. A class that extends EventEmitter
 * calls nothing that could be wrapped, but the constructors of Node and Bun both assign this property.
 */
export function onEachEmitter(see: (emitter: object) => void): void {
  Object.defineProperty(prototype, COUNT, {
    enumerable: true,
    configurable: true,
    get: () => 0,
    set(this: object, count: unknown) {
      Object.defineProperty(this, COUNT, plain(count))
      // Jest's test files share the class.
      if (isTornDown()) Object.defineProperty(prototype, COUNT, plain(0))
      else see(this)
    },
  })
}
