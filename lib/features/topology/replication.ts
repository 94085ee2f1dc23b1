import type { Client } from '../../engine/clients/client'
import { Flag } from '../../engine/commands/command'
import { type EffectSink, EffectStream, Target } from '../../engine/effects'
import { unsupported } from '../../engine/errors'
import type { Uses } from '../../engine/handlers'
import type { ReplicationRole } from '../../engine/roles'
import type { Alarm } from '../../engine/time/scheduler'
import type { Endpoint } from '../../protocol/endpoint'
import { CommandError } from '../../protocol/reply'
import { ReplyWriter } from '../../protocol/reply-writer'
import { canRead } from '../../rdb/format'
import { Random } from '../../structures/random'
import { toRdb } from '../persistence/dataset'
import { formatOf } from '../../engine/rdb-format'
import { topology } from '.'
import type { Needs } from './needs'
import type { Commands, ReplicaLink } from './replica-link'
import { SocketReplica } from './socket-replica'
import { Upstream } from './upstream'

/** One server's part in replication: the primary that it follows, and the replicas that follow it. */
export class Replication implements ReplicationRole {
  id: string
  offset = 0
  /** The stream that it followed until it was promoted, and the first offset that is not from that stream. */
  former: { id: string; offset: number } | undefined = undefined
  fullSyncs = 0
  upstream: Upstream | undefined = undefined
  readonly replicas = new Set<ReplicaLink>()
  /** A test has stopped the writes that go to or come from this server. */
  isHeld = false
  /** A cluster or sentinel group decides whom it follows. */
  isManaged = false
  /** In-memory replicas, also while their links are down. */
  private readonly followers = new Set<Upstream>()
  private readonly sockets = new Map<Client, SocketReplica>()
  private stream = new EffectStream(Target.replicas)
  private heartbeat: Alarm | undefined = undefined

  constructor(readonly engine: Uses<Needs>) {
    this.id = engine.runId
  }

  get endpoint(): Endpoint {
    return this.engine.host.endpoint
  }

  /** The bytes that in-memory replicas have yet to be given. */
  get heldBytes(): number {
    return [...this.followers].reduce((sum, { isUp, acknowledged }) => sum + (isUp ? this.offset - acknowledged : 0), 0)
  }

  get isReplica(): boolean {
    return this.upstream !== undefined
  }

  get primaryAddress(): string | undefined {
    const endpoint = this.upstream?.primary.endpoint
    return endpoint && `${endpoint.host}:${endpoint.port}`
  }

  get hasReplicas(): boolean {
    return this.replicas.size > 0
  }

  private get hasSocketReplicas(): boolean {
    return [...this.replicas].some((link) => link instanceof SocketReplica)
  }

  /** The number that have been in touch within `min-replicas-max-lag`. */
  get goodReplicas(): number {
    return [...this.replicas].filter(({ lag }) => lag <= this.engine.config.values['min-replicas-max-lag']).length
  }

  get canServeReplicas(): boolean {
    return !this.engine.isStopped && this.upstream?.isUp !== false
  }

  refusal(flags: number): CommandError | undefined {
    const { values } = this.engine.config
    if (!this.upstream) {
      const needed = values['min-replicas-max-lag'] > 0 ? values['min-replicas-to-write'] : 0
      const lacksReplicas = flags & Flag.write && needed > 0 && this.goodReplicas < needed
      return lacksReplicas ? new CommandError('NOREPLICAS Not enough good replicas to write.') : undefined
    }
    if (flags & Flag.write && values['replica-read-only']) {
      return new CommandError("READONLY You can't write against a read only replica.")
    }
    if (this.upstream.isUp || values['replica-serve-stale-data'] || flags & Flag.stale) return undefined
    return new CommandError("MASTERDOWN Link with MASTER is down and replica-serve-stale-data is set to 'no'.")
  }

  /** Whether following `primary` would make this server, at some remove, its own replica. */
  wouldFollowItself(primary: Replication | undefined): boolean {
    while (primary && primary !== this) primary = primary.upstream?.primary
    return primary === this
  }

  /** Becomes a replica of `primary`, or with none a primary that keeps its data. */
  follow(primary: Replication | undefined): void {
    const { engine } = this
    if (this.upstream?.primary === primary) return
    if (primary && !canRead(formatOf(engine.traits), formatOf(primary.engine.traits).version))
      throw unsupported(`a replica of version ${engine.profile.name} under a primary of ${primary.engine.profile.name}`)
    if (this.upstream) {
      this.offset = Math.max(this.offset, this.upstream.acknowledged)
      this.former = primary ? undefined : { id: this.upstream.primary.id, offset: this.offset + 1 }
      this.upstream.drop()
      this.upstream.primary.followers.delete(this.upstream)
      this.id = new Random().hex(40)
    }
    this.upstream = primary && new Upstream(engine, this, primary)
    engine.config.assign({ replicaof: primary?.endpoint })
    engine.scheduler.expect(-Infinity)
    if (!this.upstream) return this.reconnectFollowers()

    primary!.followers.add(this.upstream)
    for (const client of engine.blocking.clients) {
      client.connection!.closeAfterReply()
      const reason = 'UNBLOCKED force unblock from blocking operation, instance state changed (master -> replica?)'
      engine.blocking.answer(client, new CommandError(reason))
    }
    this.upstream.connect()
  }

  /** Brings the links in line with the server having stopped or started. */
  followOutage(): void {
    if (this.engine.isStopped) {
      this.upstream?.drop()
      this.dropReplicas()
    } else {
      this.engine.config.assign({ replicaof: this.upstream?.primary.endpoint })
      this.upstream?.connect()
      this.reconnectFollowers()
    }
  }

  setHeld(isHeld: boolean): void {
    this.isHeld = isHeld
    this.upstream?.catchUp()
    for (const follower of this.followers) follower.catchUp()
  }

  /** Comes before the server is reset, and `followOutage` after. */
  reset(): void {
    this.isHeld = false
    this.dropReplicas()
    if (this.isManaged) this.upstream?.drop()
    else this.follow(undefined)
    this.former = undefined
  }

  /**
   * Comes before the server's data is put back without a word to its replicas. An in-memory one that is in step
   * goes back by itself. The others are dropped, to copy the data when they connect again.
   */
  dropStaleReplicas(wasInStep: ReadonlySet<ReplicaLink>): void {
    for (const link of this.replicas) if (!wasInStep.has(link) || !this.linksInStep.has(link)) link.drop()
  }

  /** The in-memory replicas that have all of this server's writes. */
  get linksInStep(): Set<ReplicaLink> {
    return new Set([...this.followers].filter(({ isUp, acknowledged }) => isUp && acknowledged === this.offset))
  }

  reconnectFollowers(): void {
    for (const follower of this.followers) follower.connect()
  }

  dropReplicas(): void {
    for (const link of this.replicas) link.drop()
  }

  /** Starts the stream to a replica, and returns the data from which it goes on. */
  attach(link: ReplicaLink, wantsStream = true): { rdb: Buffer; offset: number } {
    const { engine } = this
    return engine.atomically(() => {
      engine.effects.flush()
      this.fullSyncs++
      if (wantsStream) {
        this.replicas.add(link)
        this.stream = new EffectStream(Target.replicas)
        engine.effects.sinks.add(this.record)
        if (link instanceof SocketReplica) this.keepAlive()
      }
      const rdb = toRdb(engine)
      engine.counters.replicationOutputBytes += rdb.length
      return { rdb, offset: this.offset }
    })
  }

  detach(link: ReplicaLink): void {
    this.replicas.delete(link)
    if (this.replicas.size === 0) this.engine.effects.sinks.delete(this.record)
  }

  socketReplica(client: Client): SocketReplica {
    let link = this.sockets.get(client)
    if (!link) this.sockets.set(client, (link = new SocketReplica(client)))
    return link
  }

  forget(client: Client): void {
    const link = this.sockets.get(client)
    if (link) this.detach(link)
    this.sockets.delete(client)
  }

  countAcknowledging(offset: number): number {
    return [...this.replicas].filter(({ acknowledged }) => acknowledged >= offset).length
  }

  countLogging(offset: number): number {
    return [...this.replicas].filter((link) => link.hasLogged(offset)).length
  }

  /** Asks the replicas across sockets to say how far they are. */
  requestAcknowledgements(): void {
    if (this.hasSocketReplicas) this.send([['REPLCONF', 'GETACK', '*']])
  }

  /** A replica has got further, which may be what a WAIT is waiting for. */
  acknowledge(): void {
    const { blocking } = this.engine
    for (const client of blocking.clients) {
      if (client.blocked!.options.isOver?.()) this.engine.atomically(() => client.blocked && blocking.timeOut(client))
    }
  }

  private readonly record: EffectSink = (effects) => this.send(this.stream.commandsFor(effects))

  private send(commands: Commands): void {
    if (commands.length === 0) return
    const writer = new ReplyWriter()
    for (const argv of commands) writer.write(argv, 2)
    const offset = (this.offset += writer.length)
    this.engine.counters.replicationOutputBytes += writer.length * this.replicas.size
    const encoded = writer.take()
    for (const link of this.replicas) link.send(commands, encoded, offset)
  }

  /** A real replica gives up on a primary that is silent for a minute. */
  private keepAlive(): void {
    const { scheduler, clock, config } = this.engine
    this.heartbeat ??= scheduler.setBackgroundAlarm(
      clock.now() + config.values['repl-ping-replica-period'] * 1000,
      () => {
        this.heartbeat = undefined
        if (!this.hasSocketReplicas) return
        this.send([['PING']])
        this.keepAlive()
      },
    )
  }
}

export function replicationOf(engine: Uses<'features'>): Replication {
  return engine.features.use(topology).replication
}
