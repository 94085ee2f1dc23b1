import { Redis as RealRedis } from 'ioredis'
import { Redis, Server } from '../../lib'
import { Reference } from '../harness/reference'
import { populateStream } from '../harness/streams'

test('Redis and the double restore each other’s streams', async () => {
  const reference = await Reference.start()
  const clients = [new RealRedis(reference.url), new Redis({ server: new Server() })]
  try {
    await clients[0].config('SET', 'sanitize-dump-payload', 'yes')
    for (const [from, to] of [clients, [...clients].reverse()]) {
      await populateStream(from, 400)
      await to.restore('copy', 0, (await from.dumpBuffer('s'))!)
      const full = (redis: RealRedis, key: string) => redis.call('XINFO', 'STREAM', key, 'FULL', 'COUNT', 0)
      expect(await full(to, 'copy')).toEqual(await full(from, 's'))
    }
  } finally {
    for (const client of clients) client.disconnect()
    await reference.stop()
  }
})
