import { fileURLToPath } from 'node:url'
import { commandTable } from '../commands/table'
import { Checkpoint } from '../engine/checkpoint'
import { Client } from '../engine/clients/client'
import type { Clock } from '../engine/time/clock'
import type { CommandTable } from '../engine/commands/command'
import type { Connection, Transport } from '../engine/clients/connection'
import type { Database } from '../engine/keyspace/database'
import { Engine } from '../engine/engine'
import { writeAtomically } from '../files/atomic-write'
import { listen, type Listener, type ListenOptions } from '../features/listeners/listener'
import { fromRdb, toRdb } from '../features/persistence/dataset'
import { loadFile } from '../features/persistence/files'
import { persistenceOf } from '../features/persistence/persistence'
import { toBuffer, toText } from '../protocol/bytes'
import type { Reply } from '../protocol/reply'
import { abortScript, restoreScripting, type SavedScripting, saveScripting } from '../features/scripting/scripting'
import type { Endpoint } from '../protocol/endpoint'
import { replicationOf } from '../features/topology/replication'
import { announcedHost } from './announced'
import { type Address, book, claim, DEFAULT_PORT, keyOf } from './book'
import { checkInteger, checkOptions, isPlainObject, wrongArgument } from './checks'
import { ServerClock } from './clock'
import { type CommandDefinition, defineCommand } from './custom-command'
import type { Data, DataValue, DumpOptions, LoadOptions } from './data'
import { dumpEntries } from './dump'
import { Faults } from './faults'
import type { Dropped, HistoryEntry, PublishedMessage } from './history'
import { checkListenOptions } from './listen-options'
import { commandsToLoad } from './load'
import type { CommandMatch } from './match'
import { Recorder } from './recorder'
import { registry } from './registry'
import { ServerReplication } from './replication'
import { fromReply } from './replies'
import { Residents } from './residents'
import type { SavedServer } from './savepoint'
import { Snapshot } from './snapshot'
import { type Scalar, scalarToBytes } from './text'

export interface ServerOptions {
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
  readonly commands: CommandTable | undefined
  /** Absent for the first, which makes them. */
  readonly groupFaults: Faults | undefined
}

function settingsOf(config: unknown): [string, string][] {
  if (!isPlainObject(config)) throw wrongArgument("'config'", 'an object of Redis parameters', config)
  return Object.entries(config).map(([name, value]) => {
    return [name, typeof value === 'boolean' ? (value ? 'yes' : 'no') : scalarToBytes(`the value of '${name}'`, value)]
  })
}

function toPath(what: string, path: string | URL): string {
  if (typeof path === 'string' && path !== '') return path
  if (typeof path === 'object' && path?.protocol === 'file:') return fileURLToPath(path.href)
  throw wrongArgument(`the argument of ${what}`, "a file's path or URL", path)
}

/** An in-memory Redis, with the controls that a test needs. */
export class Server {
  readonly clock: ServerClock
  readonly faults: Faults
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

  constructor(options?: ServerOptions)
  /** @internal */
  constructor(options: ServerOptions, membership: Membership)
  constructor(options: ServerOptions = {}, membership?: Membership) {
    checkOptions("a server's options", options, ['config', 'seed', 'historyLimit'])
    const { config = {}, seed, historyLimit = 10_000 } = options
    const commands = membership?.commands ?? commandTable
    const engine = new Engine({ commands, clock: membership?.clock, config: settingsOf(config) })
    // Not enumerable, so that printing or comparing a client does not walk the whole engine.
    Object.defineProperties(this, { engine: { value: engine }, residents: { value: new Residents(engine) } })
    if (!membership && (engine.config.values['cluster-enabled'] || engine.config.values.replicaof)) {
      throw new Error(
        "ioredis-double does not support 'cluster-enabled' or 'replicaof' as settings. Use getCluster() or --cluster, and REPLICAOF.",
      )
    }
    this.replication = new ServerReplication(engine)
    this.groupFaults = membership && (membership.groupFaults ?? new Faults(engine))
    replicationOf(engine).findPeer = (endpoint, mayCreate) => {
      const peer = mayCreate ? Server.at(endpoint) : book.servers.get(keyOf(endpoint))
      return peer && replicationOf(peer.engine)
    }
    // SHUTDOWN is an outage, which replicas must notice too.
    engine.host.exit = () => this.stop()
    this.clock = new ServerClock(engine)
    this.faults = new Faults(engine)
    engine.hooks = this.#recorder = new Recorder(
      engine,
      this.faults,
      this.groupFaults,
      checkInteger("'historyLimit'", historyLimit, 0),
    )
    if (seed !== undefined) this.seed(seed)
    persistenceOf(engine).open()
    registry.servers.add(this)
  }

  /** The server that is filed under an address, or a new one. @internal */
  static at(address: Address): Server {
    let server = book.servers.get(keyOf(address))
    if (!server) {
      claim(address, (server = new Server()))
      replicationOf(server.engine).endpoint = {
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
    return replicationOf(this.engine).endpoint
  }

  /** Runs a command at once, and returns its RESP2 reply or throws its error. It skips faults and the history. */
  call(command: string, ...args: Scalar[]): unknown {
    return fromReply(this.#run([command, ...args]), toText)
  }

  callBuffer(command: string, ...args: Scalar[]): unknown {
    return fromReply(this.#run([command, ...args]), toBuffer)
  }

  /** Sets the keys given, and leaves the others. If any of the data is wrong, it throws and sets none. */
  load(data: Data | ReadonlyMap<Scalar, Data[string]>, options: LoadOptions = {}): void {
    checkOptions('the options of load()', options, ['db', 'keyPrefix'])
    const { index } = this.#database(options.db)
    const commands = commandsToLoad(data, scalarToBytes("'keyPrefix'", options.keyPrefix ?? ''))
    this.#change(() => commands.forEach((argv) => this.engine.applyQuietly(index, argv)))
  }

  /** A copy of one database, in the shapes that `load` takes. */
  dump(options: DumpOptions = {}): Data {
    checkOptions('the options of dump()', options, ['db', 'ttl'])
    const db = this.#database(options.db)
    return this.engine.atomically(() =>
      dumpEntries(db, db.contents.entries.values(), this.engine.now, options.ttl === true),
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
      const [value] = Object.values(dumpEntries(db, [entry], now, false)) as DataValue[]
      return entry.expiry ? { value, ttl: entry.expiry.dueAt - now } : { value }
    })
  }

  snapshot(): Snapshot {
    return this.engine.atomically(() => new Snapshot(this.engine))
  }

  /** Puts a snapshot in place of all the data. A snapshot can be restored any number of times. */
  restore(snapshot: Snapshot): void {
    this.#change(() => Snapshot.restore(this.engine, snapshot))
  }

  /** Puts the contents of an RDB file in place of all the data. If the file is corrupt, it throws and changes nothing. */
  loadRdb(path: string | URL): void {
    this.#change(() => loadFile(toPath('loadRdb()', path), (bytes) => fromRdb(this.engine, bytes)))
  }

  /** Writes all the data to an RDB file, which Redis 8.0 can load. */
  saveRdb(path: string | URL): void {
    this.#change(() => writeAtomically(toPath('saveRdb()', path), toRdb(this.engine)))
  }

  /** Makes the server as it was when created. Clients stay connected and keep their scripts; defined commands stay. */
  reset(): void {
    this.#startOver(undefined, () => {
      this.faults.clear()
      replicationOf(this.engine).reset()
      this.engine.reset()
      replicationOf(this.engine).followOutage()
    })
  }

  /** @internal */
  save(): SavedServer {
    const { engine } = this
    const replication = replicationOf(engine)
    const checkpoint = new Checkpoint(engine)
    const scripting = saveScripting(engine)
    const restoreFaults = this.faults.save()
    const { isStopped } = engine
    const { isHeld, linksInStep, upstream } = replication
    return {
      restoreState: () =>
        this.#startOver(scripting, () => {
          restoreFaults()
          if (!replication.isManaged && replication.upstream !== upstream) replication.follow(undefined)
          replication.dropStaleReplicas(linksInStep)
          checkpoint.restore()
        }),
      restoreLinks: () => {
        if (!replication.isManaged) engine.atomically(() => replication.follow(upstream?.primary))
        replication.setHeld(isHeld)
        if (isStopped) this.stop()
        else this.start()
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
    abortScript(this.engine)
    replicationOf(this.engine).followOutage()
  }

  start(): void {
    this.engine.isStopped = false
    replicationOf(this.engine).followOutage()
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

  clearHistory(): void {
    this.#recorder.clear()
  }

  /** Adds a command that the double lacks, for clients, transactions and scripts. */
  defineCommand(name: string, definition: CommandDefinition): void {
    defineCommand(this.engine, name, definition)
  }

  /** Serves the same data to other processes. */
  listen(options: ListenOptions = {}): Promise<Listener> {
    checkListenOptions(options)
    return listen(this.engine, options).then((listener) => {
      const host = announcedHost(this.engine.config.values, listener.host)
      if (listener.port) {
        replicationOf(this.engine).endpoint = { host, port: listener.port }
        claim({ host, port: listener.port }, this)
      }
      claim(listener, this)
      return listener
    })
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

  /** What a reset and a rollback have in common. */
  #startOver(scripting: SavedScripting | undefined, restoreState: () => void): void {
    const { engine } = this
    abortScript(engine)
    restoreScripting(engine, this.residents.peers, scripting)
    this.#caller?.release()
    this.#caller = undefined
    restoreState()
    this.residents.applyOptions()
    engine.random.reseed(this.#seed)
    this.#recorder.clear()
    if (persistenceOf(engine).folder === undefined) persistenceOf(engine).snapshots.markSaved()
  }

  #database(index = 0): Database {
    const { databases } = this.engine
    return databases[checkInteger("'db'", index, 0, databases.length - 1)]
  }

  #run(words: Scalar[]): Reply {
    const engine = this.engine
    const argv = words.map((word) => scalarToBytes('an argument of call()', word))
    const caller = (this.#caller ??= new Client(engine, 0))
    // A client without a connection is never blocked or suspended.
    return engine.atomically(() => engine.dispatcher.admit(caller, argv) as Reply)
  }

  #change<T>(work: () => T): T {
    if (this.engine.busyError)
      throw new Error('ioredis-double: a script is running. Kill it or reset the server first.')
    return this.engine.atomically(work)
  }
}
