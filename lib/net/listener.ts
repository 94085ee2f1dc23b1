import { type AddressInfo, createServer, type Socket } from 'node:net'
import type { Engine } from '../engine/engine'
import { onMicrotask } from '../engine/real-time'

export interface ListenOptions {
  /** 0, the default, takes a free port. */
  readonly port?: number
  /** The default is 127.0.0.1. */
  readonly host?: string
}

export interface Listener {
  readonly host: string
  readonly port: number
  readonly url: string
  /** Stops listening and drops this listener's clients. */
  close(): Promise<void>
}

function hostAndPort(host = '', port = 0): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`
}

function attach(engine: Engine, socket: Socket): void {
  let isFlushPending = false
  const flush = (): void => {
    isFlushPending = false
    for (const chunk of connection.takeOutput()) socket.write(chunk)
    if (connection.isClosed) socket.destroySoon()
  }
  const connection = engine.connect({
    address: hostAndPort(socket.remoteAddress, socket.remotePort),
    localAddress: hostAndPort(socket.localAddress, socket.localPort),
    isInProcess: false,
    wake() {
      if (!isFlushPending) onMicrotask(flush)
      isFlushPending = true
    },
  })
  socket.on('data', (chunk: Buffer) => connection.receive(chunk))
  socket.on('error', () => connection.close())
  socket.on('close', () => connection.close())
}

/**
 * Serves an engine over TCP.
 * @internal
 */
export async function listen(engine: Engine, { port = 0, host = '127.0.0.1' }: ListenOptions): Promise<Listener> {
  const sockets = new Set<Socket>()
  const server = createServer({ noDelay: true }, (socket) => {
    if (engine.isStopped) return void socket.resetAndDestroy()
    sockets.add(socket)
    socket.on('close', () => sockets.delete(socket))
    attach(engine, socket)
  })
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  const bound = server.address() as AddressInfo
  return {
    host: bound.address,
    port: bound.port,
    url: `redis://${hostAndPort(bound.address, bound.port)}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve())
        for (const socket of sockets) socket.destroy()
      }),
  }
}
