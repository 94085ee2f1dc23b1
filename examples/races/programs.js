// Programs with a race, each beside its mended twin. Each takes a client of ioredis.
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))

const counter = {
  async faulty(redis) {
    const visits = Number(await redis.get('visits'))
    await redis.set('visits', visits + 1)
  },
  mended: (redis) => redis.incr('visits'),
}

/** Resolves to whether the lock was taken. */
const lock = {
  async faulty(redis, owner) {
    if (await redis.exists('lock')) return false
    await redis.set('lock', owner)
    return true
  },
  mended: async (redis, owner) => (await redis.set('lock', owner, 'NX')) === 'OK',
}

/** `database` is slow, as a real one is. */
const cache = {
  faulty: {
    async read(redis, database) {
      const cached = await redis.get('price')
      if (cached !== null) return cached
      const { price } = database
      await pause(1)
      await redis.set('price', price)
      return price
    },
    async write(redis, database, price) {
      await pause(5)
      database.price = price
      await redis.del('price')
    },
  },
  mended: {
    async read(redis, database) {
      await redis.watch('price:version')
      const cached = await redis.get('price')
      const { price } = database
      await pause(1)
      await (cached === null ? redis.multi().set('price', price).exec() : redis.unwatch())
      return cached ?? price
    },
    async write(redis, database, price) {
      await pause(5)
      database.price = price
      await redis.multi().incr('price:version').del('price').exec()
    },
  },
}

const transfer = {
  // A pipeline saves round trips, but other clients can get in between its commands.
  faulty: (redis, amount) => redis.pipeline().decrby('alice', amount).incrby('bob', amount).exec(),
  mended: (redis, amount) => redis.multi().decrby('alice', amount).incrby('bob', amount).exec(),
}

/** Resolves to whether the request may pass. */
const limiter = {
  async faulty(redis, limit) {
    if (Number(await redis.get('requests')) >= limit) return false
    await redis.incr('requests')
    return true
  },
  async mended(redis, limit) {
    const script =
      "return tonumber(redis.call('GET', KEYS[1]) or 0) < tonumber(ARGV[1]) and redis.call('INCR', KEYS[1])"
    return (await redis.eval(script, 1, 'requests', limit)) !== null
  },
}

/** ioredis sends a command again if its connection drops before the reply. */
const payment = {
  faulty: (redis, id) => redis.rpush('payments', id),
  async mended(redis, id) {
    const script = "return redis.call('SADD', KEYS[1], ARGV[1]) == 1 and redis.call('RPUSH', KEYS[2], ARGV[1])"
    await redis.eval(script, 2, 'payments:seen', 'payments', id)
  },
}

/** Releases a lock that has a TTL. */
const release = {
  faulty: (redis) => redis.del('lock'),
  mended: (redis, owner) =>
    redis.eval("return redis.call('GET', KEYS[1]) == ARGV[1] and redis.call('DEL', KEYS[1])", 1, 'lock', owner),
}

module.exports = { cache, counter, limiter, lock, payment, release, transfer }
