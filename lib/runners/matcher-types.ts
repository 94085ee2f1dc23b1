import type { Scalar } from '../controls/text'

/** Such as `expect.any(String)`. Jest and Vitest type some of theirs as `any`, which fits too. */
export interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean
}

/** In seconds. Both ends are included. */
export interface TtlRange {
  min?: number
  max?: number
}

/** Each takes a client, whose `keyPrefix` and selected database apply, or a Server. */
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
