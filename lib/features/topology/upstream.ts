import type { Client } from '../../engine/clients/client'
import type { Uses } from '../../engine/handlers'
import type { Endpoint } from '../../protocol/endpoint'
import { onNextTurn } from '../../runtime/real-time'
import { fromRdb } from '../persistence/dataset'
import { persistenceOf } from '../persistence/persistence'
import type { Needs } from './needs'
import type { Commands, ReplicaLink } from './replica-link'
import type { Replication } from './replication'

/** The link from an in-memory replica to its primary. Writes cross it at once, unless it is held. */
export class Upstream implements ReplicaLink {
  isUp = false
  /** When the link broke, if it has ever been up. */
  downSince: number | undefined = undefined
  acknowledged = 0
  private backlog: { commands: Commands; offset: number }[] = []
  private client: Client
  /** On the primary's timeline. */
  private heldSince: number | undefined = undefined

  constructor(
    private readonly engine: Uses<Needs>,
    readonly own: Replication,
    readonly primary: Replication,
  ) {
    this.client = engine.newLocalClient()
  }

  get endpoint(): Endpoint {
    return this.own.endpoint
  }

  /** It is in touch all the time, unless replication is held. */
  get lag(): number {
    return this.heldSince === undefined ? 0 : Math.max(this.primary.engine.timelineSeconds - this.heldSince, 0)
  }

  /** Takes the primary's data in place of the replica's, if both are running and the link is not up already. */
  connect(): void {
    const { engine, primary } = this
    if (this.isUp || engine.isStopped || !primary.canServeReplicas) return
    this.own.dropReplicas()
    const { rdb, offset } = primary.attach(this)
    engine.atomically(() => fromRdb(engine, rdb, true))
    engine.counters.replicationInputBytes += rdb.length
    this.client = engine.newLocalClient()
    this.heldSince = undefined
    this.acknowledged = offset
    this.isUp = true
    primary.acknowledge()
    this.own.reconnectFollowers()
  }

  hasLogged(offset: number): boolean {
    const { engine } = this
    return this.acknowledged >= offset && engine.config.values.appendonly && (persistenceOf(engine).log?.sync() ?? true)
  }

  send(commands: Commands, _: Buffer[], offset: number): void {
    this.backlog.push({ commands, offset })
    this.catchUp()
  }

  /** Applies what has arrived, unless replication is held. */
  catchUp(): void {
    const { engine } = this
    const { engine: source } = this.primary
    if (this.own.isHeld || this.primary.isHeld)
      return void (this.heldSince ??= source.atomically(() => source.timelineSeconds))
    this.heldSince = undefined
    if (this.backlog.length === 0) return
    if (engine.busyError) return onNextTurn(() => this.catchUp())
    for (const { commands, offset } of this.backlog.splice(0)) {
      // One unit is atomic as it is.
      const writes = commands.filter(([name]) => name !== 'MULTI' && name !== 'EXEC')
      engine.atomically(() => writes.forEach((argv) => engine.dispatcher.replay(this.client, argv)))
      engine.counters.replicationInputBytes += offset - this.acknowledged
      this.acknowledged = offset
    }
    this.primary.acknowledge()
  }

  /** What was held back is lost, as it would be on a broken link. */
  drop(): void {
    if (this.isUp) this.downSince = this.engine.clock.now()
    this.isUp = false
    this.backlog = []
    this.primary.detach(this)
  }
}
