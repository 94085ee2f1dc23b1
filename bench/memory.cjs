// Heap use of the double, through a client and with its defaults. Needs --expose-gc.
const MILLION = 1_000_000

async function heapBytes() {
  await new Promise((resolve) => setTimeout(resolve, 10))
  globalThis.gc()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** The growth in bytes over `count` steps, after enough of them to fill the history. */
async function growth(warmUp, count, step) {
  for (let i = 0; i < warmUp; i++) await step(i)
  const before = await heapBytes()
  for (let i = warmUp; i < warmUp + count; i++) await step(i)
  return (await heapBytes()) - before
}

const sixteenBytes = (prefix, i) => prefix + String(i).padStart(15, '0')

module.exports = {
  async 'bytes a key, with a million 16-byte keys and values'(redis) {
    return (await growth(0, MILLION, (i) => redis.set(sixteenBytes('k', i), sixteenBytes('v', i)))) / MILLION
  },
  'growth in bytes over a million set-and-expire cycles': (redis) =>
    growth(20_000, MILLION, async (i) => {
      await redis.set(sixteenBytes('k', i), 'value', 'PX', 10)
      redis.server.clock.advance(1)
    }),
  'growth in bytes over 10,000 resets': (redis) =>
    growth(1000, 10_000, async (i) => {
      await redis.multi().hset('h', 'f', i).set('k', i, 'EX', 100).eval('return 1', 0).exec()
      redis.server.reset()
    }),
}
