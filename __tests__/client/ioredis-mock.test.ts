import { once } from 'node:events'
import { Redis, Server } from '../../lib'

let server
let clients
const connect = (options = {}) => clients[clients.push(new Redis({ server, ...options })) - 1]

beforeEach(() => {
  server = new Server()
  clients = []
})
afterEach(() => clients.forEach((client) => client.disconnect()))

describe('the data option', () => {
  test('takes every shape, and the view gives it back', async () => {
    const same = {
      text: 'é',
      bytes: Buffer.from([255, 0]),
      list: ['a', 'b'],
      set: new Set(['a']),
      hash: { name: 'ada' },
      zset: new Map([['a', { score: 2, value: 'a' }]]),
      stream: [['1-0', ['f', '1', 'f', '2']]],
    }
    const redis = connect({ data: { ...same, number: 7, flags: { on: true } } })
    for (const [key, value] of Object.entries(same)) expect(redis.data.get(key)).toEqual(value)
    expect(await redis.incr('number')).toBe(8)
    expect(await redis.hget('flags', 'on')).toBe('true')
    expect(await redis.xrange('stream', '-', '+')).toEqual(same.stream)
  })

  test('loads at once, under keyPrefix and db', () => {
    connect({ data: { a: 1 }, keyPrefix: 'p:', db: 3, lazyConnect: true })
    expect([server.dump(), server.dump({ db: 3 })]).toEqual([{}, { 'p:a': '1' }])
  })

  test('is not loaded by a copy of the client or of its options, but is by a new client', async () => {
    const data = { a: 1 }
    const redis = connect({ data })
    await redis.incr('a')
    clients.push(redis.duplicate(), redis.createConnectedClient(), new Redis(redis.options))
    connect({ ...redis.options })
    for (const client of clients) expect(await client.get('a')).toBe('2')
    clients.push(redis.duplicate({ data: { b: 1 } }))
    expect(server.dump()).toEqual({ a: '2', b: '1' })
    expect(await connect({ data }).get('a')).toBe('1')
  })

  test.each([
    [{ data: { a: 1, b: undefined }, notifyKeyspaceEvents: 'KEA' }, "the value of 'b'"],
    [{ data: { a: [['1-0', ['odd']]] } }, 'each followed by its value'],
    [{ data: { a: 1 }, db: 99 }, "'db'"],
    [{ data: { a: 1 }, notifyKeyspaceEvents: '?' }, "'notifyKeyspaceEvents'"],
  ])('refuses %j and changes nothing', (options, message) => {
    expect(() => connect(options)).toThrow(message)
    expect(server.dump()).toEqual({})
    expect(server.call('CONFIG', 'GET', 'notify-keyspace-events')).toEqual(['notify-keyspace-events', ''])
  })
})

describe('the views', () => {
  test('follow keyPrefix and SELECT', async () => {
    const redis = connect({ keyPrefix: 'p:', data: { a: 1, b: 2 } })
    server.load({ other: 1 })
    redis.data.delete('b')
    expect([redis.data.keys(), redis.data.has('a'), redis.data.get('b')]).toEqual([['p:a'], true, undefined])
    const { data } = redis
    await redis.select(1)
    data.set('c', 3)
    expect(server.dump({ db: 1 })).toEqual({ 'p:c': '3' })
    data.clear()
    expect([server.dump(), server.dump({ db: 1 })]).toEqual([{ 'p:a': '1', other: '1' }, {}])
  })

  test('a write wakes a blocked client', async () => {
    const redis = connect()
    await redis.ping()
    const popped = redis.blpop('jobs', 0)
    redis.data.set('jobs', ['a'])
    expect(await popped).toEqual(['jobs', 'a'])
  })

  test('expiry is read, set, kept and removed', async () => {
    const redis = connect({ data: { a: 1, b: 2, c: 3 } })
    const at = Date.now() + 60_000
    for (const key of ['a', 'b', 'c']) redis.expires.set(key, new Date(at))
    redis.data.set('a', 'new')
    expect([redis.expires.get('a'), await redis.pexpiretime('a'), redis.expires.isExpired('a')]).toEqual([
      at,
      at,
      false,
    ])
    redis.expires.delete('a')
    expect([redis.expires.has('a'), redis.expires.has('b')]).toEqual([false, true])
    redis.expires.set('c', 1)
    redis.expires.clear()
    expect(server.dump({ ttl: true })).toEqual({ a: 'new', b: '2' })
    expect(() => redis.expires.set('a', 'soon')).toThrow('the timestamp')
  })
})

test('notifyKeyspaceEvents configures the server', async () => {
  const redis = connect({ notifyKeyspaceEvents: 'K$' })
  const listener = connect()
  await listener.subscribe('__keyspace@0__:a')
  expect([listener.subscriberMode, redis.subscriberMode]).toEqual([true, false])
  const [message] = await Promise.all([once(listener, 'message'), redis.set('a', 1)])
  expect(message).toEqual(['__keyspace@0__:a', 'set'])
})

test('connected follows the connection', async () => {
  const [eager, lazy] = [connect(), connect({ lazyConnect: true })]
  expect([eager.connected, lazy.connected]).toEqual([true, false])
  await Promise.all([eager.ping(), lazy.connect()])
  eager.disconnect()
  expect([eager.connected, lazy.connected]).toEqual([false, true])
  server.stop()
  await once(lazy, 'reconnecting')
  expect(lazy.connected).toBe(false)
})

test('a client holds none of the added members until it assigns its own', () => {
  const redis = connect()
  for (const name of ['data', 'expires', 'connected', 'subscriberMode']) {
    expect(Object.hasOwn(redis, name)).toBe(false)
    redis[name] = 'mine'
    expect(redis[name]).toBe('mine')
  }
})
