import { Redis as RealRedis } from 'ioredis'
import { Reference } from '../compat-suite/harness/reference'
import { Redis, Server } from '../lib'
import { CorruptData } from '../lib/persistence/rdb/format'
import { RdbReader } from '../lib/persistence/rdb/reader'
import { readValue } from '../lib/persistence/rdb/values'
import type { EncodingLimits } from '../lib/structures/value'

const FOOTER_BYTES = 10

async function populate(redis: RealRedis, count: number) {
  for (let i = 1; i <= count; i++) await redis.xadd('s', `${i * 100}-${i % 3}`, i % 5 ? 'f' : 'g', 'v'.repeat(i % 90))
  await redis.xadd('s', '18446744073709551615-9007199254740993', 'a', '-1', 'b', '')
  await redis.xdel('s', '200-2')
  await redis.xgroup('CREATE', 's', 'g', '0')
  await redis.xgroup('CREATE', 's', 'idle', '$')
  await redis.xgroup('CREATECONSUMER', 's', 'idle', '7')
  await redis.xreadgroup('GROUP', 'g', 'ann', 'COUNT', 3, 'STREAMS', 's', '>')
  await redis.xclaim('s', 'g', 'bob', 0, '100-1')
}

test('a stream that is cut short is refused, wherever the cut is', async () => {
  const redis = new Redis({ server: new Server() })
  await populate(redis, 6)
  const payload = (await redis.dumpBuffer('s'))!
  redis.disconnect()
  const read = (end: number) => readValue(new RdbReader(payload.subarray(1, end)), payload[0], {} as EncodingLimits)
  expect(read(-FOOTER_BYTES)).toMatchObject({ type: 'stream', size: 6 })
  for (let end = 1; end < payload.length - FOOTER_BYTES; end++) expect(() => read(end)).toThrow(CorruptData)
})
;(process.env.COMPAT === 'live' ? test : test.skip)(
  'Redis and the double restore each other’s streams',
  async () => {
    const reference = await Reference.start()
    const clients = [new RealRedis(reference.url), new Redis({ server: new Server() })]
    try {
      await clients[0].config('SET', 'sanitize-dump-payload', 'yes')
      for (const [from, to] of [clients, [...clients].reverse()]) {
        await populate(from, 400)
        await to.restore('copy', 0, (await from.dumpBuffer('s'))!)
        const full = (redis: RealRedis, key: string) => redis.call('XINFO', 'STREAM', key, 'FULL', 'COUNT', 0)
        expect(await full(to, 'copy')).toEqual(await full(from, 's'))
      }
    } finally {
      for (const client of clients) client.disconnect()
      await reference.stop()
    }
  },
  30_000,
)
