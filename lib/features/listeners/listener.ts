import { type AddressInfo, createServer, type Server, type Socket } from 'node:net'
import { resolve } from 'node:path'
import type { FeatureState, Restart } from '../../engine/features'
import type { Uses } from '../../engine/handlers'
import { LogLevel } from '../../engine/log'
import { bindPath, bindPort } from './binding'
import { claimDescriptor } from './descriptors'
import { Endpoints, type OpenEndpoint } from './endpoints'
import type { Needs } from './needs'
import { attach, hostAndPort } from './socket-transport'
import { createTlsServer } from './tls-server'
import type { Listener, ListenOptions } from './types'

/** The sockets behind one listener: a server for each address, and their clients. */
class Sockets {
  private readonly servers: Server[] = []
  private readonly accepted = new Set<Socket>()

  constructor(private readonly engine: Uses<Needs>) {}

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
      server.on('error', ({ message }) =>
        this.engine.log(LogLevel.warning, `Could not accept a connection: ${message}`),
      )
    })
    return server.on('connection', (socket) => {
      this.accepted.add(socket)
      socket.on('close', () => this.accepted.delete(socket))
      if (!claimDescriptor(socket)) socket.destroy()
    })
  }
}

/** What one server listens on. */
export class Listeners implements FeatureState {
  /** A reset leaves them open. */
  readonly reset: Restart = {}
  private readonly endpoints: Endpoints

  constructor(private readonly engine: Uses<Needs>) {
    this.endpoints = new Endpoints(engine)
  }

  /** Serves the engine over TCP, TLS or a Unix socket. If it fails, it leaves nothing open. */
  async listen(options: ListenOptions): Promise<Listener> {
    const { port = 0, host = '127.0.0.1', tls = false } = options
    const sockets = new Sockets(this.engine)
    const announce = (endpoint: OpenEndpoint, place: Omit<Listener, 'close'>): Listener => {
      this.endpoints.add(endpoint)
      const close = (): Promise<void> => {
        this.endpoints.remove(endpoint)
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
      const endpoint: OpenEndpoint = { kind: tls ? 'tls' : 'tcp', addresses, port: bound.port }
      return announce(endpoint, { host: bound.address, port: bound.port, url })
    } catch (thrown) {
      await sockets.close()
      throw thrown
    }
  }
}
