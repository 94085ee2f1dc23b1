import { resetAll, Server } from '../../../lib'
import { open } from './setup'

const binary = Buffer.from([0xff, 0])
const everyType = () => ({
  text: 'é',
  binary,
  'name\udcff': 'binary name',
  list: ['a', binary],
  set: new Set(['m', binary]),
  zset: new Map([
    ['low', -Infinity],
    ['high', 1.5],
  ]),
  hash: { f: 'v', brief: { $value: 'x', $ttl: 500 } },
  tagged: { $hash: { $set: 'only a field' } },
  stream: { $stream: { '1-0': { f: 'v' }, '1-1': { g: binary } } },
  empty: { $stream: {} },
  expiring: { $value: ['a'], $ttl: 1000 },
})

test('dump gives back what load took', async () => {
  const { server, redis } = open()
  server.clock.freeze()
  server.load(everyType(), { db: 2 })
  expect(server.dump({ db: 2, ttl: true })).toEqual(everyType())
  expect(server.dump({ db: 2 })).toMatchObject({ expiring: ['a'], hash: { brief: 'x' } })
  expect(server.dump()).toEqual({})
  await redis.select(2)
  expect(await redis.get(Buffer.from('name\xff', 'latin1'))).toBe('binary name')
  expect(server.inspect('expiring', { db: 2 })).toEqual({ value: ['a'], ttl: 1000 })
})

test('each type has a form in JSON, and __proto__ is an ordinary name', () => {
  const server = new Server()
  const json = `{"n": 3, "s": {"$set": [1]}, "z": {"$zset": {"m": "inf"}}, "b": {"$base64": "/wA="}, "__proto__": {"__proto__": "x"}}`
  server.load(JSON.parse(json))
  expect(Object.entries(server.dump())).toEqual([
    ['n', '3'],
    ['s', new Set(['1'])],
    ['z', new Map([['m', Infinity]])],
    ['b', binary],
    ['__proto__', JSON.parse('{"__proto__": "x"}')],
  ])
})

test('load replaces the keys that it names, wakes a blocked client and trips a WATCH', async () => {
  const { server, redis, connect } = open()
  server.load({ kept: 1, gone: 1, watched: { $value: 1, $ttl: 1000 } })
  await redis.watch('watched')
  const waiter = connect()
  await waiter.ping()
  const popped = waiter.blpop('jobs', 0)
  server.load({ jobs: ['a', 'b'], watched: { f: 'v' }, gone: [] })
  expect(await popped).toEqual(['jobs', 'a'])
  expect(await redis.multi().ping().exec()).toBeNull()
  expect(server.dump({ ttl: true })).toEqual({ kept: '1', jobs: ['b'], watched: { f: 'v' } })
})

test.each([
  null,
  true,
  new Date(),
  [[]],
  { f: {} },
  new Map([['m', NaN]]),
  { $value: 1, $ttl: 0 },
  { $stream: { '0-0': { f: 1 } } },
])('load refuses %p, names the key and writes nothing', (bad) => {
  const server = new Server()
  expect(() => server.load({ good: 1, bad } as never)).toThrow(/'bad'.* must be /)
  expect(server.dump()).toEqual({})
})

test('call answers at once, and throws errors', () => {
  const server = new Server()
  expect(server.call('HSET', 'h', 'n', 1, 'b', binary)).toBe(2)
  expect(server.callBuffer('HGET', 'h', 'b')).toEqual(binary)
  expect(server.call('INCRBY', 'n', 2n ** 60n)).toBe(2n ** 60n)
  expect(server.call('BLPOP', 'none', 0)).toBeNull()
  expect(() => server.call('GET', 'h')).toThrow(/^WRONGTYPE/)
})

test('a snapshot can be restored again and again, with the TTLs that were left', () => {
  const server = new Server()
  server.clock.freeze()
  server.load(everyType(), { db: 1 })
  server.call('FUNCTION', 'LOAD', `#!lua name=l\nredis.register_function('f', function() return 7 end)`)
  const snapshot = server.snapshot()
  for (const target of [server, server, new Server()]) {
    target.clock.freeze()
    target.clock.advance(60_000)
    target.load({ extra: 1 })
    target.restore(snapshot)
    expect([target.dump(), target.dump({ db: 1, ttl: true })]).toEqual([{}, everyType()])
    expect(target.call('FCALL', 'f', 0)).toBe(7)
    target.call(
      'EVAL',
      `redis.call('select', 1) redis.call('rpush', 'list', 'more') redis.call('hdel', 'hash', 'f')`,
      0,
    )
  }
})

test('resetAll makes servers as new, and clients stay connected', async () => {
  const { server, redis, connect } = open({ config: { maxmemory: '5mb' } })
  const subscriber = connect()
  await subscriber.subscribe('news')
  await redis.config('SET', 'maxmemory', '1gb', 'slowlog-log-slower-than', 0)
  const hash = await redis.script('LOAD', 'return 1')
  await redis.set('k', 1)
  await redis.acl('SETUSER', 'default', '-get')
  server.faults.fail({ command: 'ping' })
  server.clock.advance(1e9)
  resetAll()
  expect([server.dump(), server.history(), server.call('SLOWLOG', 'LEN')]).toEqual([{}, [], 0])
  expect(Math.abs(server.clock.now() - Date.now())).toBeLessThan(1000)
  expect(server.call('CONFIG', 'GET', 'maxmemory')).toEqual(['maxmemory', String(5 * 2 ** 20)])
  expect(await Promise.all([redis.ping(), redis.get('k'), redis.publish('news', 1)])).toEqual(['PONG', null, 1])
  expect(await redis.script('EXISTS', hash as string)).toEqual([1])
})

test('reset ends an endless script, and keeps the time that a wait has left', async () => {
  jest.useFakeTimers()
  const { server, redis, connect } = open({ config: { 'busy-reply-threshold': 1 } })
  const waiter = connect()
  await Promise.all([redis.ping(), waiter.ping()])
  server.clock.advance(1e9)
  const timedOut = waiter.blpop('none', 1)
  const endless = redis.eval(`redis.call('set', 'k', 1) while true do end`, 0)
  server.reset()
  await expect(endless).rejects.toThrow('Script killed')
  jest.advanceTimersByTime(1000)
  expect([await timedOut, await redis.get('k')]).toEqual([null, null])
})

test('a seed repeats every random choice, also after a reset', () => {
  const numbers = Array.from({ length: 200 }, (_, i) => `n${i}`)
  function choices(server: Server) {
    server.clock.freeze()
    server.load({ s: new Set(numbers), ...Object.fromEntries(numbers.map((name) => [name, 'x'.repeat(100)])) })
    const drawn = [server.call('SPOP', 's', 5), server.call('RANDOMKEY'), server.call('SRANDMEMBER', 's', -5)]
    server.call('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru', 'maxmemory', 670_000)
    return [drawn, server.call('KEYS', '*')]
  }
  const server = new Server({ seed: 7 })
  const first = choices(server)
  server.reset()
  expect([choices(server), choices(new Server({ seed: 7 }))]).toEqual([first, first])
  expect(choices(new Server({ seed: 8 }))).not.toEqual(first)
})
