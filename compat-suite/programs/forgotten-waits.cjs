// Code that forgets to wait. What a real socket does here varies a little, so each line is the usual outcome of many tries.
const { stat } = require('node:fs/promises')
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises')
const Redis = require(process.env.IOREDIS)

const TRIES = 15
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

const outcomeOf = (promise) =>
  promise.then(
    () => 'resolves',
    (error) => error.message,
  )

const MISTAKES = {
  async 'a command with no offline queue, one fs.stat after the constructor'() {
    const redis = connect({ enableOfflineQueue: false })
    await stat(__filename)
    return outcomeOf(redis.ping())
  },
  async 'a ready listener that is added after a setImmediate'() {
    const redis = connect()
    await turn()
    let hasFired = false
    redis.once('ready', () => (hasFired = true))
    await redis.ping()
    await turn()
    return hasFired
  },
  async "the receivers of a publish, after a new client's subscribe that was not awaited"(channel) {
    const publisher = await ready()
    const subscribed = connect().subscribe(channel)
    return (await Promise.all([publisher.publish(channel, 1), subscribed]))[0]
  },
  async 'connect() one turn after disconnect()'() {
    const redis = await ready()
    redis.disconnect()
    await turn()
    return outcomeOf(redis.connect())
  },
  async 'a message straight after await publish'(channel) {
    const [publisher, subscriber] = [await ready(), await ready()]
    let hasCome = false
    await subscriber.on('message', () => (hasCome = true)).subscribe(channel)
    await publisher.publish(channel, 1)
    return hasCome
  },
  async 'a chain of three commands, after one setImmediate'() {
    const redis = await ready()
    let isDone = false
    const chain = redis.ping().then(() => redis.ping().then(() => redis.ping().then(() => (isDone = true))))
    await turn()
    const outcome = isDone
    await chain
    return outcome
  },
}

async function main() {
  for (const [name, mistake] of Object.entries(MISTAKES)) {
    const outcomes = []
    for (let i = 0; i < TRIES; i++) {
      outcomes.push(await mistake(`channel:${i}`))
      await sleep(1)
      for (const redis of clients.splice(0)) redis.on('error', () => {}).disconnect()
    }
    const timesOf = (outcome) => outcomes.filter((each) => each === outcome).length
    if (process.env.SHOW) console.error(name, outcomes.join())
    console.log(`${name}: ${outcomes.toSorted((a, b) => timesOf(b) - timesOf(a))[0]}`)
  }
}

main()
