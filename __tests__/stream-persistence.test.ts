import { populateStream } from '../compat-suite/harness/streams'
import { Redis, Server } from '../lib'
import { Engine } from '../lib/engine/engine'
import { codecsOf } from '../lib/features/persistence/codecs'
import { redis8 } from '../lib/profiles/redis-8'
import { CorruptData } from '../lib/rdb/format'
import { RdbReader } from '../lib/rdb/reader'

const FOOTER_BYTES = 10

test('a stream that is cut short is refused, wherever the cut is', async () => {
  const redis = new Redis({ server: new Server() })
  await populateStream(redis, 6)
  const payload = (await redis.dumpBuffer('s'))!
  redis.disconnect()
  const codecs = codecsOf(new Engine({ profile: redis8 }))
  const read = (end: number) => codecs.read(new RdbReader(payload.subarray(1, end)), payload[0])
  expect(read(-FOOTER_BYTES)).toMatchObject({ type: 'stream', size: 6 })
  for (let end = 1; end < payload.length - FOOTER_BYTES; end++) expect(() => read(end)).toThrow(CorruptData)
})
