import { Counters } from '../diagnostics/counters'
import { CommandError, type Reply } from '../protocol/reply'
import { Random } from '../structures/random'
import { Acl } from './acl/acl'
import { Blocking } from './dispatch/blocking'
import { Client } from './clients/client'
import { Clock, INITIAL_CLOCK } from './time/clock'
import type { CommandTable } from './commands/command'
import { Config } from './config/config'
import { Connection, type Transport } from './clients/connection'
import { Database } from './keyspace/database'
import type { Disk } from './disk'
import { Dispatcher } from './dispatch/dispatcher'
import { Effects } from './effects'
import { error } from './errors'
import { IdleTimeout } from './clients/idle-timeout'
import type { Hooks } from './dispatch/hooks'
import type { Host } from './host'
import { protectedModeRefusal } from './clients/local-access'
import { Memory } from './keyspace/memory'
import { Observers } from './dispatch/observers'
import { Pause } from './clients/pause'
import { PubSub } from './clients/pubsub'
import { realMilliseconds } from '../runtime/real-time'
import { Scheduler } from './time/scheduler'
import type { Suspended } from './dispatch/suspended'
import { Timeline } from './time/timeline'
import type { ClusterRole, ReplicationRole } from './dispatch/roles'
import { Tracking } from './clients/tracking'

export const REDIS_VERSION = '8.0.2'
/** Each takes some memory, even when empty. */
const MAX_DATABASES = 100_000

export interface EngineOptions {
  readonly commands: CommandTable
  readonly clock?: Clock
  /** Parameter names and values, as in redis.conf. */
  readonly config?: Iterable<readonly [string, string]>
}

/**
 * One Redis. It is synchronous, and works in units: a command, with all that a transaction or script
 * runs inside it, or a piece of work from `atomically`. Time stands still within a unit.
 */
export class Engine {
  commands: CommandTable
  readonly config: Config
  readonly acl: Acl
  readonly random = new Random()
  readonly databases: readonly Database[]
  readonly clock: Clock
  readonly timeline = new Timeline()
  readonly scheduler = new Scheduler(this)
  readonly dispatcher = new Dispatcher(this)
  readonly blocking = new Blocking(this)
  readonly pubsub = new PubSub(this)
  readonly observers = new Observers(this)
  readonly memory = new Memory(this)
  readonly tracking = new Tracking(this)
  readonly pause = new Pause(this)
  readonly host: Host = { configFile: '', listeners: [] }
  readonly effects = new Effects()
  /** The connected clients, by id. */
  readonly clients = new Map<number, Client>()
  readonly runId: string
  startedAt: number
  counters = new Counters(realMilliseconds())
  /** The time of the running unit, in milliseconds since the epoch. */
  now: number
  /** The number of writes so far. */
  changes = 0
  /** The client whose command began the running unit. */
  caller: Client | undefined = undefined
  /** What other clients are told while a command is suspended. Whoever suspends it sets and clears this. */
  busyError: string | undefined = undefined
  disk: Disk | undefined = undefined
  replication: ReplicationRole | undefined = undefined
  cluster: ClusterRole | undefined = undefined
  /** Only a sentinel has these. */
  watchedGroups: Map<string, unknown> | undefined = undefined
  hooks: Hooks | undefined = undefined
  /** During an outage no connection is accepted. */
  isStopped = false
  /** Gets the server's log lines. The level runs from 0, debug, to 3, warning. */
  log: (level: number, message: string) => void = () => {}

  private readonly idleTimeout = new IdleTimeout(this)
  /** The clock's skew, as far as it has been followed. */
  private skew: number
  private nextClientId = 1
  private depth = 0
  private suspendedCaller: Client | undefined = undefined
  private isServing = false
  private readonly runnable: Connection[] = []

  constructor(options: EngineOptions) {
    this.commands = options.commands
    this.clock = options.clock ?? new Clock()
    this.clock.engines.push(this)
    this.now = this.startedAt = this.clock.now()
    this.skew = this.clock.skew
    this.config = new Config(options.config)
    this.acl = new Acl(this)
    this.runId = new Random().hex(40)
    if (this.config.values.databases > MAX_DATABASES) {
      throw new Error(`ioredis-double does not support more than ${MAX_DATABASES} databases`)
    }
    this.databases = Array.from({ length: this.config.values.databases }, (_, index) => new Database(this, index))
    this.config.onChange('slowlog-max-len', (length) => this.observers.slowlog.trim(length))
  }

  get nowInSeconds(): number {
    return Math.floor(this.now / 1000)
  }

  /** For how long keys have been idle. */
  get timelineSeconds(): number {
    return Math.floor((this.now - this.timeline.shift) / 1000)
  }

  /**
   * The time against which a TTL counts as past. While effects are replayed none is: they were recorded
   * when the key was alive, and its expiry follows as an effect of its own.
   */
  get expiryTime(): number {
    return this.dispatcher.isReplaying ? -Infinity : this.now
  }

  /** Whether a unit is running, so that the data may hold half of a transaction or script. */
  get isInUnit(): boolean {
    return this.depth > 0
  }

  get mode(): 'standalone' | 'cluster' | 'sentinel' {
    return this.cluster ? 'cluster' : this.watchedGroups ? 'sentinel' : 'standalone'
  }

  /** Whether a key past its TTL is only hidden: until a pause ends, or until the primary says that it is gone. */
  get keepsExpiredKeys(): boolean {
    return this.pause.isActive || (this.replication?.isReplica === true && this.config.values['replica-read-only'])
  }

  get requiresPassword(): boolean {
    return this.acl.requiresPassword
  }

  /** Whether anyone would notice a key expiring before the next command arrives. */
  get isExpiryObserved(): boolean {
    return (
      (this.config.values['notify-keyspace-events'] !== 0 && this.pubsub.hasListeners) ||
      this.blocking.clients.size > 0 ||
      this.tracking.clients.size > 0 ||
      this.effects.sinks.size > 0
    )
  }

  resetStatistics(): void {
    this.counters = new Counters(realMilliseconds())
    this.memory.resetPeak()
  }

  /** Puts everything back as it was at the start. Clients keep their connections, subscriptions and waits. */
  reset(): void {
    this.clock.restore(INITIAL_CLOCK)
    this.scheduler.setActiveExpiry(true)
    this.isStopped = false
    this.startOver(() => {
      this.config.reset()
      this.acl.reset()
      this.flush(this.databases)
      this.effects.record(0, ['FLUSHALL'])
      this.effects.record(0, ['FUNCTION', 'FLUSH'])
    })
  }

  /** Runs `restoreState` as one unit, and ends what a test may have left half done: pauses, transactions, late replies. */
  startOver(restoreState: () => void): void {
    this.atomically(() => {
      this.pause.reset()
      restoreState()
      for (const client of this.clients.values()) {
        client.endTransaction()
        client.connection!.hurry()
      }
    })
    this.scheduler.restartTimers()
    this.observers.reset()
    this.resetStatistics()
  }

  stop(): void {
    this.isStopped = true
    for (const client of this.clients.values()) client.connection!.close()
  }

  /** Ends every connection as a crash would: replies that have not left are lost. */
  dropConnections(): void {
    for (const client of this.clients.values()) client.connection!.abort()
  }

  /** Runs a command within the present unit, as `dispatcher.apply` does. Throws its error. */
  applyQuietly(db: number, argv: readonly string[]): void {
    const client = new Client(this, 0)
    client.db = this.databases[db]
    const outcome = this.dispatcher.apply(client, argv)
    if (outcome instanceof CommandError) throw outcome
  }

  /** Empties databases, and tells the tracking clients once. */
  flush(databases: readonly Database[]): void {
    for (const db of databases) db.flush()
    this.tracking.invalidateAll()
  }

  /** Beyond `maxclients`, or in protected mode, the connection comes back closed, with an error as its output. */
  connect(transport: Transport): Connection {
    if (this.depth === 0) this.readClock()
    const connection = new Connection(this, transport, this.nextClientId++)
    const isFull = this.clients.size >= this.config.values.maxclients
    const refusal = isFull ? error('max number of clients reached') : protectedModeRefusal(connection.client)
    if (refusal) {
      this.counters.rejectedConnections++
      connection.closeAfterReply()
      connection.send(refusal)
      return connection
    }
    this.clients.set(connection.client.id, connection.client)
    this.counters.connectionsReceived++
    this.idleTimeout.watch()
    this.scheduler.arm()
    return connection
  }

  /** Drops a client whose connection has closed. */
  forget(client: Client): void {
    this.clients.delete(client.id)
    client.release()
    this.replication?.forget(client)
    if (this.depth === 0) this.readClock()
    this.scheduler.arm()
  }

  /** Runs a connection's waiting commands: now, or after those of the connection that is being served. */
  serve(connection: Connection): void {
    this.runnable.push(connection)
    if (this.depth === 0 || this.busyError) this.serveRunnable()
  }

  /** Runs `work` as one unit, or as part of the running one. */
  atomically<T>(work: () => T): T {
    this.begin(this.caller)
    try {
      return work()
    } finally {
      this.end()
      if (this.depth === 0) {
        this.disk?.commit()
        this.serveRunnable()
      }
    }
  }

  /** Runs whatever has fallen due. */
  catchUp(): void {
    this.atomically(() => undefined)
  }

  begin(caller: Client | undefined): void {
    if (this.depth++ === 0) {
      this.readClock()
      if (this.scheduler.nextDueAt <= this.now) this.scheduler.runDue(this.now)
    }
    this.caller = caller
  }

  end(): void {
    if (this.depth === 1) {
      this.caller = undefined
      // A waiter's command runs after this one, by when its key may have expired.
      if (this.blocking.hasReadyKeys) this.readClock()
      this.settle()
      this.scheduler.arm()
    } else if (this.suspendedCaller) this.caller = this.suspendedCaller
    this.depth--
  }

  /** Keeps the running unit open until a suspended command finishes, and ends it after `onDone`. */
  awaitSuspended(suspended: Suspended, onDone: (reply: Reply) => void): void {
    this.suspendedCaller = this.caller
    suspended.whenDone((reply) => {
      this.suspendedCaller = undefined
      onDone(reply)
      this.end()
      this.serveRunnable()
    })
  }

  /** Does what follows from the writes so far: hands on their effects and serves blocked clients. */
  settle(): void {
    this.effects.flush()
    this.blocking.serveReady()
    this.tracking.enforceLimit()
    this.idleTimeout.watch()
  }

  /** Where the date has jumped, all that counts time from or to a date jumps with it, and so does not age. */
  private readClock(): void {
    this.now = this.clock.now()
    const jump = this.clock.skew - this.skew
    if (jump === 0) return
    this.skew += jump
    this.timeline.shift += jump
    this.startedAt += jump
    for (const db of this.databases) db.followTimeline()
    this.scheduler.postponeAlarms(jump)
    for (const client of this.clients.values()) {
      client.createdAt += jump
      client.lastActiveAt += jump
    }
  }

  private serveRunnable(): void {
    if (this.isServing) return
    this.isServing = true
    try {
      for (let i = 0; i < this.runnable.length; i++) this.runnable[i].runCommands()
      this.tracking.broadcast()
    } finally {
      this.runnable.length = 0
      this.isServing = false
    }
  }
}
