import type { Engine } from '../engine/engine'
import { topology } from '../features/topology'
import { wrongArgument } from './checks'
import type { Server } from './server'

/** A server's replication. Writes reach an in-memory replica at once, unless they are held. */
export class ServerReplication {
  readonly #engine: Engine

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine
  }

  /** As REPLICAOF: takes the data of `primary` and follows it. With `null`, becomes a primary and keeps its data. */
  follow(primary: Server | null): void {
    const own = this.#engine.features.use(topology).replication
    const peer = primary?.engine?.features.use(topology).replication
    if (primary !== null && (!peer || own.wouldFollowItself(peer))) {
      throw wrongArgument('the argument of follow()', 'null, or a Server that does not follow this one', primary)
    }
    if (own.isManaged)
      throw new Error("ioredis-double: this server's role belongs to its group. Use the group's failover().")
    this.#engine.atomically(() => own.follow(peer))
  }

  /** Holds back the writes that go to this server, or from it, so that reads from a replica are stale. */
  hold(): void {
    this.#engine.features.use(topology).replication.setHeld(true)
  }

  /** Lets the held writes through before it returns. */
  release(): void {
    this.#engine.features.use(topology).replication.setHeld(false)
  }
}
