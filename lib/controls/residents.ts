import type { Engine } from '../engine/engine'

/** A client in this process that counts on a server, whether or not it is connected at the moment. */
export interface Resident {
  /** False once the program has closed it. */
  readonly isAlive: boolean
  /** Its `notifyKeyspaceEvents` option. */
  readonly keyspaceEvents: string | undefined
}

const EVENTS = 'notify-keyspace-events'

/** The clients that live on through a server's resets, and what they need of it. */
export class Residents {
  readonly #engine: Engine
  readonly #all = new Set<Resident>()
  /** The setting that the last reset left, and what it was changed to for a resident. */
  #events: { readonly own: string; readonly applied: string } | undefined = undefined

  constructor(engine: Engine) {
    this.#engine = engine
  }

  /** The residents that are alive, and whoever else is connected. */
  get peers(): object[] {
    const strangers = [...this.#engine.clients.values()].flatMap(({ connection }) =>
      connection!.transport.peer ? [] : [connection!.peer],
    )
    return [...this.#living, ...strangers]
  }

  add(resident: Resident): void {
    this.#all.add(resident)
  }

  delete(resident: Resident): void {
    this.#all.delete(resident)
  }

  /** After a reset, sets the keyspace events again that the newest living client asked for. */
  applyOptions(): void {
    const { config } = this.#engine
    const wanted = this.#living.findLast(({ keyspaceEvents }) => keyspaceEvents !== undefined)?.keyspaceEvents
    this.#events = undefined
    if (wanted === undefined) return
    const own = config.format(EVENTS)
    config.set([[EVENTS, wanted]])
    this.#events = { own, applied: config.format(EVENTS) }
  }

  /** Takes back what `applyOptions` did for a client that has closed since, unless the setting has changed. */
  reviewOptions(): void {
    const { config } = this.#engine
    if (this.#events?.applied !== config.format(EVENTS)) return
    config.set([[EVENTS, this.#events.own]])
    this.applyOptions()
  }

  get #living(): Resident[] {
    return [...this.#all].filter(({ isAlive }) => isAlive)
  }
}
