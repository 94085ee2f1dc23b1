// Code that forgets to wait. On a real socket these depend on luck, so each line says whether it happens in any of many tries.
const { stat } = require('node:fs/promises')
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises')
const Redis = require(process.env.IOREDIS)

const TRIES = 300
const clients = []

function connect(options) {
  clients.push(new Redis(process.env.REDIS_URL, options))
  return clients.at(-1)
}

async function ready() {
  const redis = connect()
  await redis.ping()
  return redis
}

const rejects = (promise, words) =>
  promise.then(
    () => false,
    ({ message }) => message.includes(words),
  )

const SURPRISES = {
  async 'a command with no offline queue is refused, one fs.stat after the constructor'() {
    const redis = connect({ enableOfflineQueue: false })
    await stat(__filename)
    return rejects(redis.ping(), 'enableOfflineQueue')
  },
  async 'a ready listener that is added after a setImmediate fires'() {
    const redis = connect()
    await turn()
    let hasFired = false
    redis.once('ready', () => (hasFired = true))
    await redis.ping()
    await turn()
    return hasFired
  },
  async "a publish overtakes a new client's subscribe that was not awaited"(channel) {
    const publisher = await ready()
    const subscribed = connect().subscribe(channel)
    return (await Promise.all([publisher.publish(channel, 1), subscribed]))[0] === 0
  },
  async 'connect() one turn after disconnect() rejects'() {
    const redis = await ready()
    redis.disconnect()
    await turn()
    return rejects(redis.connect(), 'already connect')
  },
  async 'a message is missing straight after await publish'(channel) {
    const [publisher, subscriber] = [await ready(), await ready()]
    let hasCome = false
    await subscriber.on('message', () => (hasCome = true)).subscribe(channel)
    await publisher.publish(channel, 1)
    return !hasCome
  },
  async 'a chain of three commands is unfinished after one setImmediate'() {
    const redis = await ready()
    let isDone = false
    const chain = redis.ping().then(() => redis.ping().then(() => redis.ping().then(() => (isDone = true))))
    await turn()
    const outcome = !isDone
    await chain
    return outcome
  },
}

async function main() {
  for (const [name, happens] of Object.entries(SURPRISES)) {
    let hasHappened = false
    for (let i = 0; i < TRIES && !hasHappened; i++) {
      hasHappened = await happens(`channel:${i}`)
      await sleep(1)
      for (const redis of clients.splice(0)) redis.on('error', () => {}).disconnect()
    }
    console.log(`${name}: ${hasHappened}`)
  }
}

main()
