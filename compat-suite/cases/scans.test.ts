// What a scan returns while its keys or members come and go. The order is each server's own.
import { compat } from '../harness'

const SIZE = 600
const names = Array.from({ length: SIZE }, (_, i) => `name-${i}`)

const KINDS = {
  SCAN: { add: (name) => ['SET', name, 1], remove: ['DEL'], key: [], width: 1 },
  SSCAN: { add: (name) => ['SADD', 'k', name], remove: ['SREM', 'k'], key: ['k'], width: 1 },
  HSCAN: { add: (name) => ['HSET', 'k', name, 1], remove: ['HDEL', 'k'], key: ['k'], width: 2 },
  ZSCAN: { add: (name) => ['ZADD', 'k', 'INCR', 1, name], remove: ['ZREM', 'k'], key: ['k'], width: 2 },
}

for (const [command, { add, remove, key, width }] of Object.entries(KINDS)) {
  compat(`${command} repeats and misses nothing while others are removed or rewritten`, async (t) => {
    await Promise.all(names.map((name) => t.redis.call(...add(name))))
    const owed = new Set(names)
    let repeats = 0
    let cursor = '0'
    do {
      const [next, items] = await t.redis.call(command, ...key, cursor, 'COUNT', 30)
      cursor = next
      for (const name of items.filter((_, i) => i % width === 0)) if (!owed.delete(name)) repeats++
      const [removed, rewritten, replaced] = owed
      if (!replaced) continue
      owed.delete(removed)
      await t.redis.call(...remove, removed)
      await t.redis.call(...add(rewritten))
      if (command === 'SCAN') await t.redis.call('COPY', rewritten, replaced, 'REPLACE')
    } while (cursor !== '0')
    await t.see('repeated and missed', [repeats, [...owed]])
  })
}
