import { Redis as RealRedis } from 'ioredis'
import { Redis, Server } from '../../lib'
import { PROBABILISTIC_DATA, PROBABILISTIC_KEYS, PROBABILISTIC_QUERIES } from '../harness/probabilistic'
import { mayHaveModules, Reference } from '../harness/reference'

const testWithModules = mayHaveModules() ? test : test.skip

const runAll = (redis: RealRedis, commands: typeof PROBABILISTIC_DATA) =>
  Promise.all(commands.map(([name, ...args]) => redis.call(name, ...args)))

testWithModules('Redis and the double restore each other’s probabilistic values', async () => {
  const reference = await Reference.start()
  const clients = [new RealRedis(reference.url), new Redis({ server: new Server({ modules: ['bloom'] }) })]
  try {
    for (const [from, to] of [clients, [...clients].reverse()]) {
      await Promise.all([from.flushall(), to.flushall()])
      await runAll(from, PROBABILISTIC_DATA)
      await runAll(from, [
        ['TDIGEST.CREATE', 'lone'],
        ['TDIGEST.ADD', 'lone', 7],
      ])
      for (const key of [...PROBABILISTIC_KEYS, 'lone']) await to.restore(key, 0, (await from.dumpBuffer(key))!)
      expect(await runAll(to, PROBABILISTIC_QUERIES)).toEqual(await runAll(from, PROBABILISTIC_QUERIES))
      await to.call('TDIGEST.ADD', 'lone', 9)
      expect(Number(await to.call('TDIGEST.TRIMMED_MEAN', 'lone', 0, 1))).toBe(8)
    }
  } finally {
    for (const client of clients) client.disconnect()
    await reference.stop()
  }
})
