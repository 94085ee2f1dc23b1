import Redis, { Server } from '../../lib'

const connect = (options = {}) => new Redis({ server: new Server(), ...options })

describe('under default fake timers', () => {
  beforeEach(() => jest.useFakeTimers())
  afterEach(() => jest.useRealTimers())

  test('connecting, commands and quitting need no timer', async () => {
    const redis = connect({ lazyConnect: true })
    await redis.connect()
    expect(await redis.multi().incr('n').exec()).toEqual([[null, 1]])
    const ended = new Promise((resolve) => redis.once('end', resolve))
    await redis.quit()
    await ended
    expect(jest.getTimerCount()).toBe(0)
  })

  test('auto-pipelining, scan streams and messages need none either', async () => {
    const redis = connect({ enableAutoPipelining: true })
    expect(await Promise.all([redis.incr('n'), redis.incr('n')])).toEqual([1, 2])
    expect((await redis.scanStream().toArray()).flat()).toEqual(['n'])
    const subscriber = redis.duplicate()
    await subscriber.subscribe('news')
    const message = new Promise((resolve) => subscriber.once('message', (_, text) => resolve(text)))
    await redis.publish('news', 'hello')
    expect(await message).toBe('hello')
  })

  test('a long run of commands does not stall', async () => {
    const redis = connect()
    for (let i = 0; i < 5000; i++) await redis.incr('n')
    expect(await redis.get('n')).toBe('5000')
  })

  test('a TTL follows the faked time', async () => {
    const redis = connect()
    await redis.set('k', 'v', 'EX', 60)
    jest.advanceTimersByTime(59_000)
    expect(await redis.pttl('k')).toBe(1000)
    jest.advanceTimersByTime(1001)
    expect(await redis.get('k')).toBeNull()
  })

  test('a blocking timeout follows the faked time', async () => {
    const redis = connect()
    await redis.ping()
    const onReply = jest.fn()
    void redis.blpop('jobs', 30).then(onReply)
    await jest.advanceTimersByTimeAsync(29_999)
    expect(onReply).not.toHaveBeenCalled()
    await jest.advanceTimersByTimeAsync(2)
    expect(onReply).toHaveBeenCalledWith(null)
  })

  test('the delay before reconnecting follows the faked time', async () => {
    const redis = connect({ retryStrategy: () => 500 })
    await redis.ping()
    redis.disconnect(true)
    await jest.advanceTimersByTimeAsync(499)
    expect(redis.status).toBe('reconnecting')
    await jest.advanceTimersByTimeAsync(1)
    expect(await redis.ping()).toBe('PONG')
  })
})

test('a poll loop does not starve real timers', async () => {
  const redis = connect()
  await redis.ping()
  setTimeout(() => void redis.set('done', 'yes'), 10)
  let polls = 0
  while (polls < 500_000 && !(await redis.get('done'))) polls++
  expect(polls).toBeLessThan(500_000)
})

test('a server that ignores fake timers keeps real time', async () => {
  jest.useFakeTimers()
  const redis = new Redis({ server: new Server() })
  redis.server.clock.ignoreFakeTimers()
  await redis.set('k', 'v', 'EX', 60)
  jest.advanceTimersByTime(120_000)
  expect(await redis.get('k')).toBe('v')
  expect(await redis.blpop('none', 0.01)).toBeNull()
})

test("all that follows from one client's reply runs before another client gets one", async () => {
  const server = new Server()
  const [producer, worker] = [new Redis({ server }), new Redis({ server })]
  await Promise.all([producer.ping(), worker.ping()])
  const order: string[] = []
  const working = worker.blpop('jobs', 0).then(() => order.push('worker'))
  await producer.rpush('jobs', 'a')
  for (let i = 0; i < 50; i++) await null
  order.push('producer')
  await working
  expect(order).toEqual(['producer', 'worker'])
})

test("a new client's handshake neither overtakes another's round trips nor is seen half done", async () => {
  const server = new Server()
  const old = new Redis({ server })
  await old.ping()
  const recent = new Redis({ server })
  const statuses: string[] = []
  for (let i = 0; i < 5; i++) await old.ping().then(() => statuses.push(recent.status))
  expect(statuses).toEqual(['connecting', 'connecting', 'connecting', 'ready', 'ready'])
})
