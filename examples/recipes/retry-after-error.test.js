// Code that retries while Redis is loading, and gives up on any other error.
const Redis = require('ioredis-double')

async function countVisit(redis, attempts = 3) {
  try {
    return await redis.incr('visits')
  } catch (error) {
    if (attempts === 1 || !error.message.startsWith('LOADING')) throw error
    return countVisit(redis, attempts - 1)
  }
}

const redis = new Redis()
afterEach(() => redis.server.reset())

test('a visit is counted once, on the third attempt', async () => {
  redis.server.faults.fail({ command: 'incr', times: 2 }, 'LOADING Redis is loading the dataset in memory')
  expect(await countVisit(redis)).toBe(1)
  expect(redis.server.history({ command: 'incr' })).toHaveLength(3)
})

test('another error is not retried', async () => {
  redis.server.faults.fail({ command: 'incr' }, "READONLY You can't write against a read only replica.")
  await expect(countVisit(redis)).rejects.toThrow('READONLY')
  expect(redis.server.history({ command: 'incr' })).toHaveLength(1)
})
