// A sandboxed processor, for BullMQ and for Bull, with a client of its own.
const Redis = require('ioredis')

module.exports = async ({ data: { port } }) => {
  const redis = new Redis(port, '127.0.0.1', { retryStrategy: null }).on('error', () => {})
  try {
    return await redis.incr('processed')
  } finally {
    redis.disconnect()
  }
}
