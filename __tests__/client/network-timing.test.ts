// What the compat programs cannot ask Redis: how `timing: 'network'` goes with fake timers and the controls.
import { configure, explore, Redis, Server } from '../../lib'

beforeEach(() => configure({ timing: 'network' }))

afterEach(() => {
  configure({ timing: 'prompt' })
  jest.useRealTimers()
})

test('under fake timers it needs none, and a reply still waits for the event loop', async () => {
  jest.useFakeTimers()
  const redis = new Redis({ server: new Server() })
  await redis.ping()
  // ioredis 4 keeps an interval of its own.
  const timers = jest.getTimerCount()
  let hasReply = false
  const reply = redis.incr('n').finally(() => (hasReply = true))
  for (let i = 0; i < 100; i++) await Promise.resolve()
  expect([hasReply, await reply, jest.getTimerCount()]).toEqual([false, 1, timers])
})

test('a connection keeps its order, and closes after its replies', async () => {
  const server = new Server()
  const [redis, other] = [new Redis({ server }), new Redis({ server })]
  const replies = Promise.all([redis.blpop('jobs', 0), redis.incr('n'), redis.quit()])
  await other.rpush('jobs', 'one')
  expect(await replies).toEqual([['jobs', 'one'], 1, 'OK'])
})

test('it is in force again after an exploration', async () => {
  const redis = new Redis({ server: new Server() })
  await explore(() => redis.incr('n'))
  let hasReply = false
  const reply = redis.incr('n').finally(() => (hasReply = true))
  await new Promise(setImmediate)
  expect([hasReply, await reply]).toEqual([false, 1])
})
