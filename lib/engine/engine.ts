import { Counters } from '../diagnostics/counters'
import { DEFAULT_PORT } from '../protocol/endpoint'
import { CommandError, type Reply } from '../protocol/reply'
import { type Environment, plainEnvironment } from '../runtime/environment'
import { realMilliseconds } from '../runtime/real-time'
import { Random } from '../structures/random'
import { Acl } from './acl/acl'
import type { Outcome } from './clients/call'
import { Client } from './clients/client'
import type { Connection, Transport } from './clients/connection'
import type { Hooks } from './clients/hooks'
import { IdleTimeout } from './clients/idle-timeout'
import { protectedModeRefusal } from './clients/local-access'
import { Pause } from './clients/pause'
import { PubSub } from './clients/pubsub'
import { Tracking } from './clients/tracking'
import type { CommandTable } from './commands/command'
import { Config } from './config/config'
import { Blocking } from './dispatch/blocking'
import { Dispatcher } from './dispatch/dispatcher'
import { HandlerTable } from './dispatch/handler-table'
import { Observers } from './dispatch/observers'
import { Effects } from './effects'
import { error } from './errors'
import { Features } from './features'
import type { Host } from './host'
import { Database } from './keyspace/database'
import { Memory } from './keyspace/memory'
import type { Log } from './log'
import type { ProfileOf } from './profile'
import type { ClusterRole, Disk, ReplicationRole } from './roles'
import type { Suspended } from './suspended'
import { Clock } from './time/clock'
import { Scheduler } from './time/scheduler'
import { Timeline } from './time/timeline'
import type { Traits } from './traits'

/** Each takes some memory, even when empty. */
const MAX_DATABASES = 100_000

export type Profile = ProfileOf<Engine>

export interface EngineOptions {
  readonly profile: Profile
  /** The default fakes nothing. */
  readonly environment?: Environment
  readonly clock?: Clock
  /** Parameter names and values, as in redis.conf. */
  readonly config?: Iterable<readonly [string, string]>
}

/**
 * One Redis. It is synchronous, and works in units: a command, with all that a transaction or script
 * runs inside it, or a piece of work from `atomically`. Time stands still within a unit. It joins its parts,
 * and each of them sees only the members that its own host interface names.
 */
export class Engine {
  readonly profile: Profile
  readonly traits: Traits
  commands: CommandTable
  readonly environment: Environment
  readonly features: Features<Engine>
  readonly handlers: HandlerTable<Engine>
  readonly dispatcher: Dispatcher<Engine>
  readonly config: Config
  readonly acl: Acl
  readonly random = new Random()
  readonly databases: readonly Database[]
  readonly clock: Clock
  readonly timeline = new Timeline()
  readonly scheduler = new Scheduler(this)
  readonly blocking = new Blocking(this)
  readonly pubsub = new PubSub(this)
  readonly observers = new Observers(this)
  readonly memory = new Memory(this)
  readonly tracking = new Tracking(this)
  readonly pause = new Pause(this.scheduler)
  readonly host: Host<Engine> = {
    configFile: '',
    listeners: [],
    endpoint: { host: '127.0.0.1', port: DEFAULT_PORT },
    findPeer: () => undefined,
  }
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
  mode: 'standalone' | 'cluster' | 'sentinel' = 'standalone'
  hooks: Hooks | undefined = undefined
  /** During an outage no connection is accepted. */
  isStopped = false
  /** Recorded effects are being applied. */
  isReplaying = false
  /** When it was created or last went back to an earlier state, and the number of writes by then. */
  freshAt: { readonly time: number; readonly changes: number }
  log: Log = () => {}
  private readonly idleTimeout = new IdleTimeout(this)
  /** The clock's skew, as far as it has been followed. */
  private skew: number
  private nextClientId = 1
  private depth = 0
  private suspendedCaller: Client | undefined = undefined
  private isServing = false
  private readonly runnable: Connection[] = []

  constructor({ profile, environment = plainEnvironment, clock, config }: EngineOptions) {
    this.profile = profile
    this.traits = profile.traits
    this.commands = profile.commands
    this.environment = environment
    this.features = new Features<Engine>(this, profile.features)
    this.handlers = new HandlerTable<Engine>(this, (command) => {
      const run = profile.handlers[command.name]
      return run ? { run } : this.features.implementationOf(command)
    })
    this.dispatcher = new Dispatcher<Engine>(this, this.handlers)
    this.clock = clock ?? new Clock(environment.time)
    this.clock.listeners.push(() => this.scheduler.restartTimers())
    this.now = this.startedAt = this.clock.now()
    this.freshAt = { time: this.now, changes: 0 }
    this.skew = this.clock.skew
    this.config = new Config(profile.parameters, config)
    this.acl = new Acl(this)
    this.runId = new Random().hex(40)
    if (this.config.values.databases > MAX_DATABASES) {
      throw new Error(`ioredis-double does not support more than ${MAX_DATABASES} databases`)
    }
    this.databases = Array.from({ length: this.config.values.databases }, (_, index) => new Database(this, index))
    this.config.onChange('slowlog-max-len', (length) => this.observers.slowlog.trim(length))
    this.features.followConfig(this.config)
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
    return this.isReplaying ? -Infinity : this.now
  }

  /** Whether a unit is running, so that the data may hold half of a transaction or script. */
  get isInUnit(): boolean {
    return this.depth > 0
  }

  /** Whether a key past its TTL is only hidden: until a pause ends, or until the primary says that it is gone. */
  get keepsExpiredKeys(): boolean {
    return this.pause.isActive || (this.replication?.isReplica === true && this.config.values['replica-read-only'])
  }

  /** Whether anyone would notice a key expiring before the next command arrives. */
  get isExpiryObserved(): boolean {
    return (
      (this.config.values['notify-keyspace-events'] !== 0 && this.pubsub.hasListeners) ||
      this.blocking.clientCount > 0 ||
      this.tracking.clients.size > 0 ||
      this.effects.sinks.size > 0
    )
  }

  resetStatistics(): void {
    this.counters = new Counters(realMilliseconds())
    this.memory.resetPeak()
  }

  stop(): void {
    this.isStopped = true
    for (const client of this.clients.values()) client.connection!.close()
    for (const state of this.features.started) state.followOutage?.()
  }

  start(): void {
    this.isStopped = false
    for (const state of this.features.started) state.followOutage?.()
  }

  /** Ends every connection as a crash would: replies that have not left are lost. */
  dropConnections(): void {
    for (const client of this.clients.values()) client.connection!.abort()
  }

  /** A caller inside the server, such as a script or a log. It is in no list of clients. */
  newLocalClient(): Client {
    return new Client(this)
  }

  /** Runs a command within the present unit, as `dispatcher.runQuietly` does. Throws its error. */
  applyQuietly(db: number, argv: readonly string[]): Outcome {
    const client = this.newLocalClient()
    client.db = this.databases[db]
    const outcome = this.dispatcher.runQuietly(client, argv)
    if (outcome instanceof CommandError) throw outcome
    return outcome
  }

  /** Empties databases, and tells the tracking clients once. */
  flush(databases: readonly Database[]): void {
    for (const db of databases) db.flush()
    this.tracking.invalidateAll()
  }

  /** Beyond `maxclients`, or in protected mode, the connection comes back closed, with an error as its output. */
  connect(transport: Transport): Connection {
    if (this.depth === 0) this.readClock()
    const client = new Client(this, this.nextClientId++, transport)
    const connection = client.connection!
    const isFull = this.clients.size >= this.config.values.maxclients
    const refusal = isFull ? error('max number of clients reached') : protectedModeRefusal(this.config, client)
    if (refusal) {
      this.counters.rejectedConnections++
      connection.closeAfterReply()
      connection.send(refusal)
      return connection
    }
    this.clients.set(client.id, client)
    this.counters.connectionsReceived++
    this.idleTimeout.watch()
    this.scheduler.arm()
    return connection
  }

  /** Gives up everything that a client holds in the server. */
  release(client: Client): void {
    client.resetModes()
    this.blocking.release(client)
    this.pubsub.unsubscribeAll(client)
    this.observers.monitors.delete(client)
    this.tracking.disable(client)
    this.pause.postponed.delete(client)
  }

  /** Drops a client whose connection has closed. */
  forget(client: Client): void {
    this.clients.delete(client.id)
    this.release(client)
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
    try {
      return this.runUnit(this.caller, work)
    } finally {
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

  /** As `atomically`, for a client's command. Whoever is serving connections goes on with the next. */
  runUnit<T>(caller: Client | undefined, work: () => T): T {
    if (this.depth++ === 0) {
      this.readClock()
      if (this.scheduler.nextDueAt <= this.now) this.scheduler.runDue(this.now)
    }
    this.caller = caller
    try {
      return work()
    } finally {
      this.leaveUnit()
    }
  }

  /** Keeps the running unit open until a suspended command finishes, and ends it after `onDone`. */
  keepUnitOpen(suspended: Suspended, onDone: (reply: Reply) => void): void {
    this.depth++
    this.suspendedCaller = this.caller
    suspended.whenDone((reply) => {
      this.suspendedCaller = undefined
      onDone(reply)
      this.leaveUnit()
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

  private leaveUnit(): void {
    if (this.depth === 1) {
      this.caller = undefined
      // A waiter's command runs after this one, by when its key may have expired.
      if (this.blocking.hasReadyKeys) this.readClock()
      this.settle()
      this.scheduler.arm()
    } else if (this.suspendedCaller) this.caller = this.suspendedCaller
    this.depth--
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
