// A cached value is fetched again once its TTL has run out.
const Redis = require('ioredis-double')

async function cached(redis, key, fetchValue) {
  const hit = await redis.get(key)
  if (hit !== null) return hit
  const value = await fetchValue()
  await redis.set(key, value, 'EX', 60)
  return value
}

test('a price is cached for a minute', async () => {
  const redis = new Redis()
  const fetchPrice = jest.fn().mockResolvedValueOnce('10').mockResolvedValueOnce('12')
  redis.server.clock.freeze()
  expect(await cached(redis, 'price', fetchPrice)).toBe('10')

  redis.server.clock.advance(59_000)
  expect(await cached(redis, 'price', fetchPrice)).toBe('10')

  redis.server.clock.advance(2000)
  expect(await cached(redis, 'price', fetchPrice)).toBe('12')
})
