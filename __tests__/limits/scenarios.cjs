// Run by limits.test.ts, each in a process with a small heap. A scenario's result is printed as JSON.
const Redis = require('../..')

const redis = new Redis()
const outcome = (reply) => reply.then(String, (error) => error.message)

const SCENARIOS = {
  async 'a million arguments'() {
    const words = Array.from({ length: 1_000_000 }, (_, i) => `m${i}`)
    return [await redis.rpush('l', words), await redis.sadd('s', words), (await redis.mget(words)).length]
  },

  async 'a 100 MB value'() {
    const value = Buffer.alloc(100 * 2 ** 20, 'ab\xff', 'latin1')
    await redis.set('k', value)
    return [await redis.append('k', 'x'), (await redis.getBuffer('k')).subarray(0, -1).equals(value)]
  },

  async '10,000 clients'() {
    await redis.config('SET', 'maxclients', 10_001)
    const clients = Array.from({ length: 10_000 }, () => new Redis())
    const popped = Promise.all(clients.map((client) => client.blpop('jobs', 0)))
    await redis.rpush('jobs', Object.keys(clients))
    return new Set((await popped).map(([, job]) => job)).size
  },

  async 'past a limit'(...commands) {
    await redis.multi().sadd('set', 'm').hset('hash', 'f', 1).zadd('zset', 1, 'm').exec()
    await redis.mset('long', 'a'.repeat(100_000), 'longer', 'b'.repeat(100_001))
    const errors = []
    for (const command of commands) errors.push(await outcome(redis.call(...JSON.parse(command))))
    return [...errors, await redis.dbsize()]
  },
}

const [name, ...args] = process.argv.slice(2)
SCENARIOS[name](...args).then((result) => console.log(JSON.stringify(result)))
