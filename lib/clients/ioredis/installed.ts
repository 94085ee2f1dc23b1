// The user's ioredis or iovalkey, by its inner paths: tests map the name `ioredis` to this package.
// `Redis` must load first, as it does in ioredis, whose modules import each other in a cycle.
import IORedis from 'ioredis/built/Redis'
import IORedisCluster from 'ioredis/built/cluster'
import IORedisSentinelConnector from 'ioredis/built/connectors/SentinelConnector'

if (typeof IORedis !== 'function') {
  throw new Error(
    'ioredis-double could not load ioredis/built/Redis. ' +
      "If moduleNameMapper or an alias maps ioredis, match the whole name: '^ioredis$'.",
  )
}

/** If not, the loader has given a class that throws, and says what to add, in place of each one. */
export const isInstalled = !('isMissing' in IORedis)

export { IORedis, IORedisCluster, IORedisSentinelConnector }
