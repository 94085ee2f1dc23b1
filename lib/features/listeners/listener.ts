import { type AddressInfo, createServer, type Server, type Socket } from 'node:net'
import { resolve } from 'node:path'
import type { Engine } from '../../engine/engine'
import { bindPath, bindPort } from './binding'
import { claimDescriptor } from './descriptors'
import { type Endpoint, Endpoints } from './endpoints'
import { attach, hostAndPort } from './socket-transport'
import { createTlsServer } from './tls-server'

const WARNING = 3

export interface ListenOptions {
  /** 0, the default, takes a free port. */
  readonly port?: number
  /** One address or several, as in Redis's `bind`. The default is 127.0.0.1. */
  readonly host?: string | readonly string[]
  /** A Unix socket, in place of a port. */
  readonly path?: string
  /** Serves TLS, as the server's `tls-*` parameters set it up. */
  readonly tls?: boolean
}

export interface Listener {
  /** The first address. For a Unix socket it is empty, and `port` is 0. */
  readonly host: string
  readonly port: number
  /** Only for a Unix socket. */
  readonly path?: string
  readonly url: string
  /** Stops listening and drops this listener's clients. */
  close(): Promise<void>
}

/** The sockets behind one listener: a server for each address, and their clients. */
class Sockets {
  private readonly servers: Server[] = []
  private readonly accepted = new Set<Socket>()

  constructor(private readonly engine: Engine) {}

  async openPath(path: string): Promise<void> {
    const { unixsocketperm, 'tcp-backlog': backlog } = this.engine.config.values
    const server = this.track(createServer((socket) => attach(this.engine, socket, path)))
    await bindPath(server, path, unixsocketperm, backlog)
  }

  /** Every address gets the same port. Returns the first. */
  async openPort(addresses: readonly string[], port: number, isTls: boolean): Promise<AddressInfo> {
    const { engine } = this
    const accept = (socket: Socket): void => attach(engine, socket)
    let first: AddressInfo | undefined
    for (const address of addresses) {
      const server = this.track(isTls ? createTlsServer(engine, accept) : createServer({ noDelay: true }, accept))
      const bound = await bindPort(server, address, first?.port ?? port, engine.config.values['tcp-backlog'])
      first ??= bound
    }
    if (!first) throw new Error(`Cannot listen: this machine has none of the addresses '${addresses.join(' ')}'`)
    return first
  }

  /** The ports are free, and a socket file is gone, as soon as this is called. */
  async close(): Promise<void> {
    const closed = this.servers.map((server) => new Promise((done) => server.close(done)))
    for (const socket of this.accepted) socket.destroy()
    await Promise.all(closed)
  }

  private track(server: Server): Server {
    this.servers.push(server)
    server.once('listening', () => {
      claimDescriptor(server)
      server.on('error', ({ message }) => this.engine.log(WARNING, `Could not accept a connection: ${message}`))
    })
    return server.on('connection', (socket) => {
      this.accepted.add(socket)
      socket.on('close', () => this.accepted.delete(socket))
      if (!claimDescriptor(socket)) socket.destroy()
    })
  }
}

/**
 * Serves an engine over TCP, TLS or a Unix socket. If it fails, it leaves nothing open.
 * @internal
 */
export async function listen(engine: Engine, options: ListenOptions): Promise<Listener> {
  const { port = 0, host = '127.0.0.1', tls = false } = options
  const sockets = new Sockets(engine)
  const announce = (endpoint: Endpoint, place: Omit<Listener, 'close'>): Listener => {
    Endpoints.of(engine).add(endpoint)
    const close = (): Promise<void> => {
      Endpoints.of(engine).remove(endpoint)
      return sockets.close()
    }
    return { ...place, close }
  }
  try {
    if (options.path !== undefined) {
      const path = resolve(options.path)
      await sockets.openPath(path)
      return announce({ kind: 'unix', path }, { host: '', port: 0, path, url: `unix://${path}` })
    }
    const addresses = [host].flat()
    const bound = await sockets.openPort(addresses, port, tls)
    const url = `${tls ? 'rediss' : 'redis'}://${hostAndPort(bound.address, bound.port)}`
    const endpoint: Endpoint = { kind: tls ? 'tls' : 'tcp', addresses, port: bound.port }
    return announce(endpoint, { host: bound.address, port: bound.port, url })
  } catch (thrown) {
    await sockets.close()
    throw thrown
  }
}
