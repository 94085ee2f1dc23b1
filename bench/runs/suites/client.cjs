// The top of each test file but the empty ones: a new client for each test, and a check of where it went.
const Redis = require('ioredis')

const { REDIS_URL, FLUSH, EXPECTED_SERVER } = process.env
let redis

/** Sends no command, so that the check costs every subject the same. */
function serverOf(client) {
  if (client.server?.clock) return 'ioredis-double'
  if (client.context?.data) return 'ioredis-mock'
  return `redis://${client.stream.remoteAddress}:${client.stream.remotePort}`
}

beforeEach(async () => {
  // BullMQ's workers demand this option.
  redis = new Redis(REDIS_URL, { maxRetriesPerRequest: null })
  if (FLUSH === 'yes') await redis.flushall()
})

afterEach(async () => {
  const reached = serverOf(redis)
  await redis.quit()
  expect(reached).toBe(EXPECTED_SERVER)
})
