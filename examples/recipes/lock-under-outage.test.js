// A lock that cannot be released during an outage is freed by its TTL.
const { once } = require('node:events')
const Redis = require('ioredis-double')

async function withLock(redis, work) {
  if (!(await redis.set('lock', 'held', 'PX', 30_000, 'NX'))) return 'busy'
  try {
    return await work()
  } finally {
    await redis.del('lock').catch(() => {})
  }
}

test('the lock outlives an outage, but not its TTL', async () => {
  const redis = new Redis({ maxRetriesPerRequest: 1, retryStrategy: () => 1 })
  const { server } = redis
  const errors = []
  redis.on('error', (error) => errors.push(error.code))

  await withLock(redis, () => server.stop())
  await expect(withLock(redis, () => 'done')).rejects.toThrow('max retries')
  expect(errors).toContain('ECONNREFUSED')

  server.start()
  await once(redis, 'ready')
  expect(await withLock(redis, () => 'done')).toBe('busy')

  server.clock.advance(30_001)
  expect(await withLock(redis, () => 'done')).toBe('done')
})
