import type { RedisOptions as IORedisOptions } from 'ioredis/built/redis/RedisOptions'
import type { Data } from '../../controls/data'
import type { Server } from '../../controls/server'

/** The options that ioredis-double adds to those of ioredis. */
export interface DoubleOptions {
  /** The server to use, in place of the one at the client's address. */
  server?: Server | undefined
  /** Keys to set as the client is constructed, under its `keyPrefix` and `db`. A copy of its options lacks them. */
  data?: Data | undefined
  /** Sets the server's `notify-keyspace-events` as the client is constructed, and after each reset while it lives. */
  notifyKeyspaceEvents?: string | undefined
}

/** The options of ioredis, with those of `DoubleOptions`. */
export type RedisOptions = IORedisOptions & DoubleOptions

/** The values of ioredis 6's `replyMapping` option. */
export type ReplyMapping = 'legacy' | 'resp3'

/** Options from which the reply mapping is inferred, where the installed ioredis has one. */
export type OptionsWith<Mapping extends ReplyMapping> = RedisOptions &
  ('replyMapping' extends keyof IORedisOptions ? { replyMapping?: Mapping } : unknown)
