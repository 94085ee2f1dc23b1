import { commandTable } from '../commands/table'
import type { Connection, Transport } from '../engine/connection'
import { Engine } from '../engine/engine'
import { listen, type Listener, type ListenOptions } from '../net/listener'
import { toBytes } from '../protocol/bytes'
import { ServerClock } from './clock'

export interface ServerOptions {
  /** Redis's configuration parameters, by their names in redis.conf. */
  readonly config?: Readonly<Record<string, string | number>>
  /** Makes every random choice repeatable. */
  readonly seed?: number
}

/** An in-memory Redis. */
export class Server {
  readonly clock: ServerClock
  readonly #engine: Engine

  constructor({ config = {}, seed }: ServerOptions = {}) {
    const settings = Object.entries(config).map(([name, value]) => [name, toBytes(String(value))] as const)
    this.#engine = new Engine({ commands: commandTable, config: settings, seed })
    this.clock = new ServerClock(this.#engine)
  }

  /** Serves the same data to other processes. */
  listen(options: ListenOptions = {}): Promise<Listener> {
    return listen(this.#engine, options)
  }

  /** @internal */
  accept(transport: Transport): Connection {
    return this.#engine.connect(transport)
  }
}
