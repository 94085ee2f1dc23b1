import type { Scenario } from './scenario'

/** The key's DUMP payload, unobserved: Redis compresses long strings in it, and the double does not. */
export async function payloadAt(t: Scenario, key: string): Promise<Buffer> {
  const payload = await t.redis.dumpBuffer(key)
  await t.main.quietly('PING')
  return payload!
}

const LONG = 'xy'.repeat(40)
const INTEGERS = [7, 12, 15, 23, 31, 63]
  .flatMap((bits) => [2n ** BigInt(bits) - 1n, 2n ** BigInt(bits), -(2n ** BigInt(bits)), -(2n ** BigInt(bits)) - 1n])
  .join(' ')

/** Commands that leave at `k` a value of each type and encoding. */
export const SAMPLES: Record<string, string[]> = {
  'a string': [`SET k "\\x00\\xff${LONG}"`],
  'an integer': ['SET k 5000000000'],
  'an edited string': ['SETRANGE k 3 x'],
  'a listpack list': [`RPUSH k "" 007 ${LONG} ${INTEGERS}`],
  'a quicklist': ['CONFIG SET list-max-listpack-size 2', 'RPUSH k a b c d e'],
  'an intset': ['SADD k 3 -40000 9223372036854775807'],
  'a listpack set': ['SADD k b 1 a'],
  'a hashtable set': [`SADD k 1 ${LONG}`],
  'a listpack sorted set': ['ZADD k 0.1 a -inf b inf c 1e300 d -5 e 1e18 f'],
  'a skiplist': [`ZADD k 0.1 a -inf b -0 ${LONG}`],
  'a listpack hash': ['HSET k b 1 a ""'],
  'a hashtable hash': [`HSET k b 1 a ${LONG}`],
  'a listpack hash with times': ['HSET k c 1 b 2 a 3', 'HPEXPIREAT k 4000000000000 FIELDS 2 a b'],
  'a listpack hash that had times': ['HSET k a 1', 'HEXPIRE k 100 FIELDS 1 none'],
  'a hashtable hash with times': [
    `HSET k c 1 b 2 a ${LONG}`,
    'HPEXPIREAT k 4000000000000 FIELDS 1 a',
    'HPEXPIREAT k 4100000000000 FIELDS 1 b',
  ],
}
