import { Checkpoint } from '../engine/checkpoint'
import type { Client } from '../engine/clients/client'
import type { Connection, Transport } from '../engine/clients/connection'
import { doubleFormatOf } from '../engine/double-format'
import { Engine } from '../engine/engine'
import type { Database } from '../engine/keyspace/database'
import { reset } from '../engine/reset'
import type { Clock } from '../engine/time/clock'
import type { Listener, ListenOptions } from '../features/listeners/types'
import { persistence } from '../features/persistence'
import { kindOf, profileOf } from '../profiles'
import {
  areModuleNames,
  type ModuleName,
  ONE_OF_VERSIONS,
  SOME_OF_MODULES,
  type Version,
  versionNamed,
} from '../profiles/names'
import { toBuffer, toText } from '../protocol/bytes'
import { DEFAULT_PORT, type Endpoint } from '../protocol/endpoint'
import type { Reply } from '../protocol/reply'
import { testEnvironment } from '../runtime/test-environment'
import { type Address, book, claim, keyOf } from './book'
import { checkInteger, checkOptions, isPlainObject, wrongArgument } from './checks'
import { ServerClock } from './clock'
import type { CommandDefinition } from './custom-command'
import type { Data, DataValue, DumpOptions, LoadOptions } from './data'
import { Faults } from './faults'
import type { Dropped, HistoryEntry, PublishedMessage } from './history'
import type { CommandMatch } from './match'
import { onDemand } from './on-demand'
import { withOwnErrors } from './realm'
import { Recorder } from './recorder'
import { registry } from './registry'
import { ServerReplication } from './replication'
import { fromReply } from './replies'
import { Residents } from './residents'
import type { SavedServer } from './savepoint'
import { settings } from './settings'
import type { Snapshot } from './snapshot'
import { type Scalar, scalarToBytes } from './text'

/** The options of `new Server`. */
export interface ServerOptions {
  /** The server to be. The default is that of `configure`, and otherwise `'8.0'`, which is Redis 8.0.2. */
  readonly version?: Version | '8.0.2'
  /**
   * The modules to load, in place of those that the version ships. Redis 8 has all four, and keeps its built-in
   * `'vectorset'` whatever is given. Older versions and Valkey have none.
   */
  readonly modules?: readonly ModuleName[]
  /** Redis's configuration parameters, by their names in redis.conf. */
  readonly config?: Readonly<Record<string, string | number | boolean | Buffer>>
  /** Makes every random choice repeatable. */
  readonly seed?: number
  /** How many commands, and how many messages, the history keeps. The default is 10,000. */
  readonly historyLimit?: number
}

/** What a server shares with the others of its cluster or sentinel group. */
interface Membership {
  readonly clock: Clock
  /** Absent for the first, which makes them. */
  readonly groupFaults: Faults | undefined
}

/** @internal */
export const SERVER_OPTIONS = ['version', 'modules', 'config', 'seed', 'historyLimit']

function checkVersion(given: unknown): Version {
  const version = versionNamed(given)
  if (!version) throw wrongArgument("'version'", ONE_OF_VERSIONS, given)
  return version
}

function settingsOf(config: unknown): [string, string][] {
  if (!isPlainObject(config)) throw wrongArgument("'config'", 'an object of Redis parameters', config)
  return Object.entries(config).map(([name, value]) => {
    return [name, typeof value === 'boolean' ? (value ? 'yes' : 'no') : scalarToBytes(`the value of '${name}'`, value)]
  })
}

/** An in-memory Redis, with the controls that a test needs. */
export class Server {
  /** The server's time, which a test can move or stop. */
  readonly clock: ServerClock
  /** Makes chosen commands fail, lag or lose their connection. */
  readonly faults: Faults
  /** Makes the server a replica, and holds back its replication. */
  readonly replication: ServerReplication
  /** The faults of the group that it belongs to. @internal */
  readonly groupFaults: Faults | undefined
  /** @internal */
  declare readonly engine: Engine
  /** @internal */
  declare readonly residents: Residents
  readonly #recorder: Recorder
  #seed: number | undefined
  #caller: Client | undefined

  /** Makes a private server, which has no address. A client reaches it through the option `server`. */
  constructor(options?: ServerOptions)
  /** @internal */
  constructor(options: ServerOptions, membership: Membership)
  constructor(options: ServerOptions = {}, membership?: Membership) {
    checkOptions("a server's options", options, SERVER_OPTIONS)
    const { version = settings.version, modules = settings.modules, config = {}, seed, historyLimit = 10_000 } = options
    if (modules !== undefined && !areModuleNames(modules)) throw wrongArgument("'modules'", SOME_OF_MODULES, modules)
    const engine = withOwnErrors(
      () =>
        new Engine({
          profile: profileOf(checkVersion(version), modules),
          environment: testEnvironment,
          clock: membership?.clock,
          config: settingsOf(config),
        }),
    )
    // Not enumerable, so that printing or comparing a client does not walk the whole engine.
    Object.defineProperties(this, { engine: { value: engine }, residents: { value: new Residents(engine) } })
    if (!membership && (engine.config.values['cluster-enabled'] || engine.config.values.replicaof)) {
      throw new Error(
        "ioredis-double does not support 'cluster-enabled' or 'replicaof' as settings. Use getCluster() or --cluster, and REPLICAOF.",
      )
    }
    this.replication = new ServerReplication(engine)
    this.groupFaults = membership && (membership.groupFaults ?? new Faults(engine))
    engine.host.findPeer = (endpoint, mayCreate) =>
      (mayCreate ? this.#peerAt(endpoint) : book.servers.get(keyOf(endpoint)))?.engine
    this.clock = new ServerClock(engine.clock)
    this.faults = new Faults(engine)
    engine.hooks = this.#recorder = new Recorder(
      engine,
      this.faults,
      this.groupFaults,
      checkInteger("'historyLimit'", historyLimit, 0),
    )
    if (seed !== undefined) this.seed(seed)
    withOwnErrors(() => engine.features.ifStarted(persistence)?.open())
    registry.servers.add(this)
  }

  /** The server that is filed under an address, or a new one. @internal */
  static at(address: Address): Server {
    let server = book.servers.get(keyOf(address))
    if (!server) {
      claim(address, (server = new Server()))
      server.engine.host.endpoint = {
        host: address.host || '127.0.0.1',
        port: Number(address.port ?? DEFAULT_PORT),
      }
    }
    return server
  }

  /** @internal */
  get hasFiles(): boolean {
    return this.engine.config.values.dir !== ''
  }

  /** Where others reach it. @internal */
  get endpoint(): Endpoint {
    return this.engine.host.endpoint
  }

  /** Runs a command at once, and returns its RESP2 reply or throws its error. It skips faults and the history. */
  call(command: string, ...args: Scalar[]): unknown {
    return fromReply(this.#run([command, ...args]), toText, doubleFormatOf(this.engine.traits))
  }

  /** As `call`, with each string of the reply as a Buffer. */
  callBuffer(command: string, ...args: Scalar[]): unknown {
    return fromReply(this.#run([command, ...args]), toBuffer, doubleFormatOf(this.engine.traits))
  }

  /** Sets the keys given, and leaves the others. If any of the data is wrong, it throws and sets none. */
  load(data: Data | ReadonlyMap<Scalar, Data[string]>, options: LoadOptions = {}): void {
    checkOptions('the options of load()', options, ['db', 'keyPrefix'])
    const { index } = this.#database(options.db)
    const commands = onDemand
      .load()
      .commandsToLoad(data, scalarToBytes("'keyPrefix'", options.keyPrefix ?? ''), this.engine.features.valueTypes)
    this.#change(() => commands.forEach((argv) => this.engine.applyQuietly(index, argv)))
  }

  /** A copy of one database, in the shapes that `load` takes. */
  dump(options: DumpOptions = {}): Data {
    checkOptions('the options of dump()', options, ['db', 'ttl'])
    const db = this.#database(options.db)
    return this.engine.atomically(() =>
      onDemand.dump().dumpEntries(db, db.contents.entries.values(), this.engine.now, options.ttl === true),
    )
  }

  /** One key as `dump` gives it, with its TTL in milliseconds if it has one. Reading it so does not count as a use. */
  inspect(key: Scalar, options: { db?: number } = {}): { value: DataValue; ttl?: number } | undefined {
    checkOptions('the options of inspect()', options, ['db'])
    const db = this.#database(options.db)
    return this.engine.atomically(() => {
      const { now } = this.engine
      const entry = db.peek(scalarToBytes('the key', key))
      if (!entry) return undefined
      const [value] = Object.values(onDemand.dump().dumpEntries(db, [entry], now, false)) as DataValue[]
      return entry.expiry ? { value, ttl: entry.expiry.dueAt - now } : { value }
    })
  }

  /** Copies every database and function library, for `restore`. */
  snapshot(): Snapshot {
    return this.engine.atomically(() => new (onDemand.snapshots().Snapshot)(this.engine))
  }

  /** Puts a snapshot in place of all the data. A snapshot can be restored any number of times. */
  restore(snapshot: Snapshot): void {
    this.#change(() => onDemand.snapshots().Snapshot.restore(this.engine, snapshot))
  }

  /** Puts the contents of an RDB file in place of all the data. If the file is corrupt, it throws and changes nothing. */
  loadRdb(path: string | URL): void {
    this.#change(() => onDemand.rdbFiles().loadRdb(this.engine, path))
  }

  /** Writes all the data to an RDB file, which Redis 8.0 can load. */
  saveRdb(path: string | URL): void {
    this.#change(() => onDemand.rdbFiles().saveRdb(this.engine, path))
  }

  /** Makes the server as it was when created. Clients stay connected and keep their scripts; defined commands stay. */
  reset(): void {
    this.faults.clear()
    reset(this.engine, this.residents.peers)
    this.#startOver()
  }

  /** @internal */
  save(): SavedServer {
    const checkpoint = new Checkpoint(this.engine)
    const restoreFaults = this.faults.save()
    return {
      restore: () => {
        restoreFaults()
        const link = checkpoint.restore(this.residents.peers)
        this.#startOver()
        return link
      },
      release: () => checkpoint.release(),
    }
  }

  /** Makes every random choice repeatable, from now and again after each reset. */
  seed(seed: number): void {
    this.engine.random.reseed((this.#seed = checkInteger("'seed'", seed, -(2 ** 31), 2 ** 32 - 1)))
  }

  /** An outage: connections drop, and new ones are refused until `start`. The data stays. */
  stop(): void {
    this.engine.stop()
  }

  /** Ends an outage. Clients reconnect as their `retryStrategy` says. */
  start(): void {
    this.engine.start()
  }

  /** The commands that clients have sent and scripts have run, the oldest first. */
  history(match: CommandMatch = {}): HistoryEntry[] {
    return this.#recorder.history(match)
  }

  /** The messages published to channels that match a Redis glob or a RegExp, the oldest first. */
  messages(channel: string | RegExp = '*'): PublishedMessage[] {
    return this.#recorder.publications(channel)
  }

  /** @internal */
  droppedHistory(): Dropped {
    return this.#recorder.dropped
  }

  /** Returns what puts the present history back. @internal */
  setHistoryAside(): () => void {
    return this.#recorder.setAside()
  }

  /** Empties both `history` and `messages`. */
  clearHistory(): void {
    this.#recorder.clear()
  }

  /** Adds a command that the double lacks, for clients, transactions and scripts. */
  defineCommand(name: string, definition: CommandDefinition): void {
    onDemand.customCommands().defineCommand(this.engine, name, definition)
  }

  /** Serves the same data to other processes. */
  listen(options: ListenOptions = {}): Promise<Listener> {
    return onDemand.listening().listen(this, options)
  }

  /** Returns nothing during an outage. @internal */
  accept(transport: Transport): Connection | undefined {
    return this.engine.isStopped ? undefined : this.engine.connect(transport)
  }

  /** Runs `work` as one unit on the engine, for a client's views and starting state. @internal */
  withDatabase<T>(index: number, work: (db: Database, engine: Engine) => T): T {
    const db = this.#database(index)
    return this.#change(() => work(db, this.engine))
  }

  /** Nothing can listen on port 0, so a server there is one that is down, and that no client reaches. */
  #peerAt(endpoint: Endpoint): Server {
    if (endpoint.port !== 0) return Server.at(endpoint)
    const absent = new Server(kindOf(this.engine.profile))
    absent.engine.host.endpoint = endpoint
    absent.stop()
    return absent
  }

  /** What follows both a reset and a rollback. */
  #startOver(): void {
    if (this.#caller) this.engine.release(this.#caller)
    this.#caller = undefined
    this.residents.applyOptions()
    this.engine.random.reseed(this.#seed)
    this.#recorder.clear()
  }

  #database(index = 0): Database {
    const { databases } = this.engine
    return databases[checkInteger("'db'", index, 0, databases.length - 1)]
  }

  #run(words: Scalar[]): Reply {
    const engine = this.engine
    const argv = words.map((word) => scalarToBytes('an argument of call()', word))
    const caller = (this.#caller ??= engine.newLocalClient())
    return engine.atomically(() => engine.dispatcher.runForControls(caller, argv))
  }

  #change<T>(work: () => T): T {
    if (this.engine.busyError)
      throw new Error('ioredis-double: a script is running. Kill it or reset the server first.')
    return withOwnErrors(() => this.engine.atomically(work))
  }
}
