import type * as ioredis from 'ioredis/built/index'
import type { Server } from '../../controls/server'
import { adaptPrototype } from './adapt'
import { Cluster } from './cluster'
import { IORedis, isInstalled } from './installed'
import type { OptionsWith, RedisOptions, ReplyMapping } from './options'
import type { ExpiresView, KeysView } from './view-types'

/* eslint-disable @typescript-eslint/ban-ts-comment -- whether this fails depends on the installed ioredis */
/** @ts-ignore: the class is generic only in ioredis 6 */
type Resp3Client = IORedis<'resp3'>
/* eslint-enable @typescript-eslint/ban-ts-comment */

/** Options typed only as `RedisOptions` could hold either mapping, and are taken to hold the default. */
type Settled<Mapping> = [Mapping] extends ['resp3'] ? 'resp3' : 'legacy'

/** What ioredis-double adds to a client. */
export interface DoubleMembers<in out Mapping extends ReplyMapping> {
  /** The in-memory server that this client talks to. */
  readonly server: Server
  /** The keys of the client's database, for a test to read and write without awaiting. */
  readonly data: KeysView
  /** When those keys expire. */
  readonly expires: ExpiresView
  /** False before a lazy client connects, after `disconnect()` and during an outage. */
  readonly connected: boolean
  /** Whether the client has any subscription. */
  readonly subscriberMode: boolean
  /** ioredis-mock's old name for `duplicate()`. */
  createConnectedClient(override?: RedisOptions): Redis<Mapping>
  /** The client's options, as in ioredis. */
  options: RedisOptions
  /** Makes another client of the same server. It does not load `data` again. */
  duplicate<Override extends ReplyMapping = Mapping>(override?: OptionsWith<Override>): Redis<Settled<Override>>
}

/** ioredis's client, connected to an in-memory server. It is also the default export, and `Valkey`. */
export type Redis<Mapping extends ReplyMapping = 'legacy'> = DoubleMembers<Mapping> &
  (Mapping extends 'resp3' ? Resp3Client : IORedis)

type IORedisClass = typeof IORedis

/** `extends` sees only the constructors that take as many type arguments as it gives, so two set this one apart. */
interface PrototypeBase extends IORedisClass {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- only their number matters
  new <_First, _Second>(unreachable: never): Redis
}
declare const PrototypeBase: PrototypeBase

// eslint-disable-next-line @typescript-eslint/no-namespace -- lets a user's declaration files name the class
export declare namespace RedisConstructor {
  /**
   * The type of `Redis.prototype`, and what `instanceof Redis` narrows to: a client with the default mapping.
   *
   * It has no value at run time. It gives the constructor's type two things that only a class can: ioredis's private
   * static member, for `typeof IORedis`, and a `prototype` that a subclass need not match, for `extends Redis<'resp3'>`.
   */
  class Prototype<First, Second> extends PrototypeBase<First, Second> {}
}

type InheritedStatics = typeof RedisConstructor.Prototype

/** The class carries the module's exports, which is how an ES module under NodeNext sees ioredis's default export. */
type ModuleExports = Omit<typeof ioredis, keyof InheritedStatics>

/** For assignment to a constructor type, which infers no mapping, and for `InstanceType`, which reads the last. */
interface LegacyConstructor {
  new (port: number, host: string, options?: RedisOptions): Redis
  new (portOrPathOrUrl: number | string, options?: RedisOptions): Redis
  new (options?: RedisOptions): Redis
}

// No class declaration can extend both the plain class of ioredis 5 and the generic one of 6.
/** The type of the `Redis` class. */
export interface RedisConstructor extends InheritedStatics, ModuleExports, LegacyConstructor {
  new <M extends ReplyMapping = 'legacy'>(port: number, host: string, options?: OptionsWith<M>): Redis<Settled<M>>
  new <M extends ReplyMapping = 'legacy'>(portOrPathOrUrl: number | string, options?: OptionsWith<M>): Redis<Settled<M>>
  new <M extends ReplyMapping = 'legacy'>(options?: OptionsWith<M>): Redis<Settled<M>>
  default: RedisConstructor
  Redis: RedisConstructor
  Cluster: typeof Cluster
  createClient(port: number, host: string, options?: RedisOptions): Redis
  createClient(portOrPathOrUrl: number | string, options?: RedisOptions): Redis
  createClient(options?: RedisOptions): Redis
}

/** The little of ioredis's class that the subclass needs, which is the same in both majors. */
const Base = IORedis as unknown as new (...args: unknown[]) => { options: RedisOptions }

// ioredis's own createClient() and duplicate() name its class, and would build a client that uses the network.
/** ioredis's client, connected to an in-memory server. It is also the default export, and `Valkey`. */
export const Redis: RedisConstructor = class extends Base {
  static createClient(...args: []): Redis {
    return new Redis(...args)
  }

  duplicate(override?: RedisOptions): Redis {
    return new Redis({ ...this.options, ...override })
  }
} as unknown as RedisConstructor

// Defined, not assigned: once the real entry has loaded, the inherited property has only a getter.
Object.defineProperty(Redis, 'Cluster', { value: Cluster, enumerable: true, writable: true, configurable: true })
if (isInstalled) adaptPrototype(Redis.prototype)
