import type { Redis } from 'ioredis'

/** Fills the stream `s` with `count` entries and more, and gives it groups with pending entries. */
export async function populateStream(redis: Redis, count: number) {
  for (let i = 1; i <= count; i++) await redis.xadd('s', `${i * 100}-${i % 3}`, i % 5 ? 'f' : 'g', 'v'.repeat(i % 90))
  await redis.xadd('s', '18446744073709551615-9007199254740993', 'a', '-1', 'b', '')
  await redis.xdel('s', '200-2')
  await redis.xgroup('CREATE', 's', 'g', '0')
  await redis.xgroup('CREATE', 's', 'idle', '$')
  await redis.xgroup('CREATECONSUMER', 's', 'idle', '7')
  await redis.xreadgroup('GROUP', 'g', 'ann', 'COUNT', 3, 'STREAMS', 's', '>')
  await redis.xclaim('s', 'g', 'bob', 0, '100-1')
}
