// Each workload prepares a client, and returns the operation to time.
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))

const RATE_LIMIT = `
  local count = redis.call('INCR', KEYS[1])
  redis.call('PEXPIRE', KEYS[1], ARGV[1])
  return {count, redis.call('PTTL', KEYS[1])}`

const fillSortedSet = (redis) => redis.zadd('z', ...times(2000, (i) => [i, `member:${i}`]).flat())

module.exports = {
  'new client, PING, disconnect': (_, connect) => async () => {
    const client = await connect()
    await client.ping()
    client.disconnect()
  },
  'SET then GET': (redis) => async (i) => {
    await redis.set(`key:${i % 1000}`, 'value')
    await redis.get(`key:${i % 1000}`)
  },
  'pipeline of 100 SETs': (redis) => () => {
    const pipeline = redis.pipeline()
    for (let i = 0; i < 100; i++) pipeline.set(`key:${i}`, 'value')
    return pipeline.exec()
  },
  async 'HSET in 1,000 fields'(redis) {
    await redis.hset('h', ...times(1000, (i) => [`field:${i}`, i]).flat())
    return (i) => redis.hset('h', `field:${i % 1000}`, i)
  },
  async 'ZADD in 2,000 members'(redis) {
    await fillSortedSet(redis)
    return (i) => redis.zadd('z', (i * 7919) % 10_007, `member:${i % 2000}`)
  },
  async 'ZRANGE 10 of 2,000'(redis) {
    await fillSortedSet(redis)
    return (i) => redis.zrange('z', i % 1990, (i % 1990) + 9)
  },
  // Each list grows to 1,000 elements, so that a fast subject is not given longer lists than a slow one.
  LPUSH: (redis) => (i) => redis.lpush(`list:${Math.floor(i / 1000)}`, 'element'),
  'three-call rate-limit script'(redis) {
    redis.defineCommand('limit', { numberOfKeys: 1, lua: RATE_LIMIT })
    return (i) => redis.limit(`limit:${i % 100}`, 60_000)
  },
}
