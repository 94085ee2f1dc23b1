import { open } from './setup'

test('advance moves TTLs, TIME, stream ids and idle times together', async () => {
  const { server, redis } = open()
  server.clock.freeze()
  server.clock.set(new Date(1_000_000))
  await redis.multi().set('k', 1, 'EX', 100).hset('h', 'f', 1).call('HEXPIRE', 'h', 60, 'FIELDS', 1, 'f').exec()
  server.clock.advance(60_000)
  expect(server.clock.now()).toBe(1_060_000)
  expect(await Promise.all([redis.ttl('k'), redis.time(), redis.object('IDLETIME', 'k'), redis.exists('h')])).toEqual([
    40,
    ['1060', '0'],
    60,
    0,
  ])
  expect(await redis.xadd('s', '*', 'f', 'v')).toBe('1060000-0')
})

test('what falls due happens in order, each at its own time', async () => {
  const { server, redis, connect } = open({ config: { 'notify-keyspace-events': 'Ex' } })
  server.clock.freeze()
  const start = server.clock.now()
  await redis.pipeline().set('late', 1, 'PX', 3000).set('early', 1, 'PX', 1000).set('kept', 1, 'PX', 5001).exec()
  const waiter = connect()
  await waiter.ping()
  const timedOut = waiter.blpop('none', 2)
  server.clock.advance(5000)
  expect(await timedOut).toBeNull()
  expect(server.messages().map(({ message, time }) => [message, time - start])).toEqual([
    ['early', 1000],
    ['late', 3000],
  ])
})

test('a wait that advance has shortened ends after what is left of it', async () => {
  jest.useFakeTimers()
  const { server, redis } = open()
  await redis.ping()
  const timedOut = redis.blpop('none', 10)
  server.clock.advance(9000)
  jest.advanceTimersByTime(1000)
  expect(await timedOut).toBeNull()
})

test('a frozen clock ignores fake timers until it resumes', () => {
  jest.useFakeTimers({ now: 5000 })
  const { clock } = open().server
  clock.freeze()
  jest.advanceTimersByTime(1000)
  clock.resume()
  jest.advanceTimersByTime(7)
  expect(clock.now()).toBe(5007)
})
