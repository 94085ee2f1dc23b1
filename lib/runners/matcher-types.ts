import type { Scalar } from '../controls/text'

/** A matcher such as `expect.any(String)`, of Jest or Vitest. */
export interface AsymmetricMatcher {
  /** Whether a value fits. */
  asymmetricMatch(other: unknown): boolean
}

/** A range of TTLs, in seconds. Both ends are included. */
export interface TtlRange {
  /** The default is 0. */
  min?: number
  /** By default there is no upper limit. */
  max?: number
}

/** Pass `expect` a client, whose `keyPrefix` and selected database then apply, or a `Server`. */
export interface RedisMatchers<Result> {
  /** The key exists, and holds this value if one is given, in the shape that `server.dump()` uses. */
  toHaveRedisValue(key: Scalar, value?: Scalar | object): Result
  /** The key expires, in this many seconds (rounded, as by TTL) if given. `null` is a key that never expires. */
  toHaveRedisTtl(key: Scalar, seconds?: number | null | TtlRange | AsymmetricMatcher): Result
  /** The server received this command from any client or script, with exactly these arguments if given. */
  toHaveReceivedRedisCommand(
    command: string,
    args?: readonly (Scalar | AsymmetricMatcher)[] | AsymmetricMatcher,
  ): Result
  /** A message, this one if given, was published to the channel. */
  toHavePublishedRedisMessage(channel: Scalar | AsymmetricMatcher, message?: Scalar | AsymmetricMatcher): Result
}
