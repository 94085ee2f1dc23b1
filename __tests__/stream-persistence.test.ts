import { populateStream } from '../compat-suite/harness/streams'
import { Redis, Server } from '../lib'
import { CorruptData } from '../lib/rdb/format'
import { RdbReader } from '../lib/rdb/reader'
import { readValue } from '../lib/rdb/values'
import type { EncodingLimits } from '../lib/structures/value'

const FOOTER_BYTES = 10

test('a stream that is cut short is refused, wherever the cut is', async () => {
  const redis = new Redis({ server: new Server() })
  await populateStream(redis, 6)
  const payload = (await redis.dumpBuffer('s'))!
  redis.disconnect()
  const read = (end: number) => readValue(new RdbReader(payload.subarray(1, end)), payload[0], {} as EncodingLimits)
  expect(read(-FOOTER_BYTES)).toMatchObject({ type: 'stream', size: 6 })
  for (let end = 1; end < payload.length - FOOTER_BYTES; end++) expect(() => read(end)).toThrow(CorruptData)
})
