// How the process hears of a listener that throws, and whether the client goes on.
const { once } = require('node:events')
const { connect } = require('./client.cjs')

process.on('uncaughtException', (error, origin) => {
  console.log(origin, error.message)
  process.emit('heard')
})

async function throwFrom(redis, event, cause) {
  redis.once(event, () => {
    throw new Error(`from ${event}`)
  })
  await Promise.all([once(process, 'heard'), cause?.()])
}

async function main() {
  const [redis, subscriber] = [connect({ lazyConnect: true }), connect({ lazyConnect: true })]
  await throwFrom(redis, 'ready', () => void redis.connect().catch(() => {}))
  console.log(await redis.ping())
  await subscriber.connect()
  await subscriber.subscribe('news')
  await throwFrom(subscriber, 'message', () => redis.publish('news', 1))
  await throwFrom(redis, 'end', () => redis.disconnect())
  subscriber.disconnect()
}

main()
