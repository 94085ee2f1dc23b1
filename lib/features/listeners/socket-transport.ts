import type { Socket } from 'node:net'
import type { Uses } from '../../engine/handlers'
import { toBytes } from '../../protocol/bytes'
import { onMicrotask } from '../../runtime/real-time'
import type { Needs } from './needs'

/** How long a closed connection waits for a peer that takes none of its last output. */
const LINGER_MS = 10_000

export function hostAndPort(host = '', port = 0): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`
}

/** Makes an accepted socket a client of the engine. `path` is that of a Unix socket. */
export function attach(engine: Uses<Needs>, socket: Socket, path?: string): void {
  socket.on('error', () => socket.destroy())
  if (engine.isStopped) return void socket.destroy()
  const keepAliveSeconds = engine.config.values['tcp-keepalive']
  if (!path && keepAliveSeconds > 0) socket.setKeepAlive(true, keepAliveSeconds * 1000)

  let isFlushPending = false
  const flush = (): void => {
    isFlushPending = false
    for (const chunk of connection.takeOutput()) if (socket.writable) socket.write(chunk)
    if (!connection.isClosed || socket.destroyed) return
    socket.setTimeout(LINGER_MS, () => socket.destroy())
    socket.destroySoon()
  }
  const connection = engine.connect({
    address: path ? `${toBytes(path)}:0` : hostAndPort(socket.remoteAddress, socket.remotePort),
    localAddress: path ? `${toBytes(path)}:0` : hostAndPort(socket.localAddress, socket.localPort),
    isInProcess: false,
    isUnixSocket: path !== undefined,
    unsentBytes: () => socket.writableLength,
    discard: () => socket.destroy(),
    wake() {
      if (!isFlushPending) onMicrotask(flush)
      isFlushPending = true
    },
  })
  socket.on('data', (chunk: Buffer) => connection.receive(chunk))
  // A client that has sent its last byte is gone, however long its unread output keeps the socket open.
  socket.on('end', () => connection.close())
  socket.on('close', () => connection.close())
}
