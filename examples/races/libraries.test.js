// explore() on libraries that are built on Redis: what holds in every order, and what a lost reply does to them.
require('ioredis-double/register')
const { Queue, QueueEvents, Worker } = require('bullmq')
const { explore, Redis, resetAll } = require('ioredis-double')
const { RateLimiterRedis } = require('rate-limiter-flexible')
const Redlock = require('redlock')

afterEach(resetAll)

describe.each([1, 3])('Redlock on %i servers', (servers) => {
  const connect = () => Array.from({ length: servers }, (_, i) => new Redis(`redis://lock-${i}:6379`))
  const [first, second] = [0, 1].map(() => new Redlock(connect(), { retryCount: 0 }))

  test('gives a lock to one holder at most', async () => {
    const body = async () => {
      const attempts = await Promise.allSettled([first, second].map((redlock) => redlock.lock('report', 10_000)))
      expect(attempts.filter(({ status }) => status === 'fulfilled').length).toBeLessThan(2)
    }
    expect((await explore(body, { runs: 30, faults: ['disconnect'] })).runs).toBeGreaterThan(1)
  })

  test('fails to unlock if the reply is lost', async () => {
    const body = async () => (await first.lock('report', 10_000).catch(() => undefined))?.unlock()
    await expect(explore(body, { faults: ['disconnect'], runs: 200 })).rejects.toThrow(
      'Unable to fully release the lock',
    )
  })
})

describe('rate-limiter-flexible', () => {
  const limiters = [0, 1, 2].map(() => new RateLimiterRedis({ storeClient: new Redis(), points: 2, duration: 60 }))
  const grantsTwo = async () => {
    const attempts = await Promise.allSettled(limiters.map((limiter) => limiter.consume('ada')))
    expect(attempts.filter(({ status }) => status === 'fulfilled')).toHaveLength(2)
  }

  test('grants the limit in every order', async () => {
    expect((await explore(grantsTwo, { runs: 30 })).runs).toBe(30)
  })

  test('counts a request twice if the reply is lost', async () => {
    await expect(explore(grantsTwo, { faults: ['disconnect'], runs: 200 })).rejects.toThrow('Received length: 1')
  })
})

describe('BullMQ', () => {
  const connection = { host: 'jobs', port: 6379 }
  const processed = []
  let queue, events, workers

  beforeAll(async () => {
    queue = new Queue('mail', { connection })
    events = new QueueEvents('mail', { connection, lastEventId: '0' })
    workers = [0, 1].map(() => new Worker('mail', async ({ name }) => void processed.push(name), { connection }))
    await Promise.all([queue, events, ...workers].map((part) => part.waitUntilReady()))
  })

  afterAll(() => Promise.all([queue, events, ...workers].map((part) => part.close())))

  test('has two workers process each job once', async () => {
    const body = async () => {
      processed.length = 0
      await Promise.all(['a', 'b'].map(async (name) => (await queue.add(name, {})).waitUntilFinished(events)))
      expect(processed.sort()).toEqual(['a', 'b'])
    }
    expect((await explore(body, { runs: 20 })).runs).toBe(20)
  })

  test('adds a job twice if the reply is lost, unless it has an id', async () => {
    const orders = new Queue('orders', { connection })
    const addsOne = (options) => async () => {
      await orders.add('order', {}, options)
      expect(await orders.getWaitingCount()).toBe(1)
    }
    await orders.waitUntilReady()
    await expect(explore(addsOne({}), { faults: ['disconnect'], runs: 200 })).rejects.toThrow('Received: 2')
    await explore(addsOne({ jobId: 'order-1' }), { faults: ['disconnect'], runs: 20 })
    await orders.close()
  })
})
