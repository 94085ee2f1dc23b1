// node-redis gathers commands, and writes them on `setImmediate`. Fake timers hold that back, jsdom lacks it, and a
// reset between tests cannot wait for it. So the write is made one of the socket's deliveries.
import { siteOfWrite, writingFrom } from '../../controls/transcripts'
import { onMicrotask, onNextTurn } from '../../runtime/real-time'
import type { MemorySocket } from '../memory-socket'
import type { RedisSocket } from './internals'

type Task = (...args: unknown[]) => void

/** The client's latest socket. It may have closed before the client has heard of that. */
type CurrentSocket = () => MemorySocket

const globals = globalThis as { setImmediate?: ((task: Task, ...args: unknown[]) => unknown) | undefined }

/** While the global `setImmediate` is our stand-in: whose write it waits for, and what puts the other back. */
let loan: { socket: MemorySocket; readonly standIn: unknown; end(): void } | undefined

const isWrite = (task: unknown): boolean => typeof task === 'function' && String(task).includes('scheduledWrite')

/** It takes the client's write and then steps back. It is a proxy, so that anyone else sees what was there. */
function lendSetImmediate(socket: MemorySocket): void {
  if (loan && loan.standIn === globals.setImmediate) return void (loan.socket = socket)
  const original = globals.setImmediate
  const standIn = new Proxy(original ?? ((task: Task, ...args: unknown[]) => onNextTurn(() => task(...args))), {
    apply(target, self, args: [Task]): unknown {
      if (loan !== own || !isWrite(args[0])) return Reflect.apply(target, self, args)
      own.end()
      const site = siteOfWrite()
      own.socket.later(() => writingFrom(site, args[0]))
      // The client only asks whether it has something.
      return true
    },
  })
  const own = (loan = {
    socket,
    standIn,
    end(): void {
      if (loan === own) loan = undefined
      if (globals.setImmediate !== standIn) return
      if (original) globals.setImmediate = original
      else delete globals.setImmediate
    },
  })
  globals.setImmediate = standIn
  onMicrotask(own.end)
}

/** Versions 5 and 6 schedule a write in a private method, straight after they have asked `isReady`. */
function takeScheduledWrites(redisSocket: RedisSocket, current: CurrentSocket): void {
  const prototype = Object.getPrototypeOf(redisSocket) as RedisSocket
  Object.defineProperty(redisSocket, 'isReady', {
    configurable: true,
    get(): boolean {
      const isReady = Reflect.get(prototype, 'isReady', redisSocket)
      if (isReady) lendSetImmediate(current())
      return isReady
    },
  })
}

/** Version 4 writes at once, to a socket that it has corked. */
function takeCorking(redisSocket: RedisSocket, current: CurrentSocket): void {
  redisSocket.cork = (): void => {
    const socket = current()
    if (socket.writableCorked > 0) return
    socket.cork()
    socket.later(() => socket.uncork())
  }
}

export function deliverWrites(redisSocket: RedisSocket, current: CurrentSocket): void {
  if (redisSocket.cork) takeCorking(redisSocket, current)
  else takeScheduledWrites(redisSocket, current)
}
