import { createRequire } from 'node:module'
import { setTimeout as sleep } from 'node:timers/promises'
import { open } from './controls/setup'

const PAST = Date.UTC(2001, 0, 1)
const FUTURE = Date.UTC(2099, 0, 1)
const fakeTimers = createRequire(require.resolve('@jest/fake-timers'))('@sinonjs/fake-timers').withGlobal(globalThis)

afterEach(() => jest.restoreAllMocks())

/** Each puts a date in, and returns how to move it on and to take it out. */
const FAKES = {
  "Jest's timers": (now: number) => {
    jest.useFakeTimers({ now })
    return { advance: jest.advanceTimersByTime, takeOut: jest.useRealTimers }
  },
  setSystemTime: (now: number) => {
    jest.useFakeTimers().setSystemTime(now)
    return { advance: (by: number) => jest.setSystemTime(Date.now() + by), takeOut: jest.useRealTimers }
  },
  "sinon's timers": (now: number) => {
    const clock = fakeTimers.install({ now, toFake: ['Date', 'setTimeout', 'clearTimeout'] })
    return { advance: clock.tick, takeOut: clock.uninstall }
  },
  'a pinned Date.now': (now: number) => {
    const spy = jest.spyOn(Date, 'now').mockReturnValue(now)
    return { advance: (by: number) => spy.mockReturnValue((now += by)), takeOut: () => spy.mockRestore() }
  },
}

/** Real time passes too, so this is to the nearest ten seconds. */
const roughly = (milliseconds: unknown) => Math.round(Number(milliseconds) / 10_000) * 10

describe.each(Object.entries(FAKES))('with %s', (_, putIn) => {
  test.each([0, PAST, FUTURE])('a key set at %i keeps what is left of its TTL when they come out', async (now) => {
    const { redis } = open()
    const { advance, takeOut } = putIn(now)
    await redis.set('k', 'v', 'EX', 3600)
    await redis.set('brief', 'v', 'EX', 60)
    expect(await redis.time()).toEqual([String(now / 1000), '0'])
    advance(600_000)
    await redis.ping()
    takeOut()
    expect([roughly(await redis.pttl('k')), await redis.get('brief')]).toEqual([3000, null])
  })

  test('an earlier date ages nothing, and a move on from it does', async () => {
    const { server, redis } = open({ config: { timeout: 1000 } })
    await redis.multi().set('k', 'v', 'EX', 500).hset('h', 'f', 1).call('HEXPIRE', 'h', 500, 'FIELDS', 1, 'f').exec()
    await redis.multi().xadd('s', '1-1', 'f', 1).xgroup('CREATE', 's', 'g', 0).exec()
    await redis.xreadgroup('GROUP', 'g', 'c', 'STREAMS', 's', '>')
    const ages = () => [
      roughly(server.call('PTTL', 'k')),
      roughly(server.call('HPTTL', 'h', 'FIELDS', 1, 'f')[0]),
      roughly(server.call('XPENDING', 's', 'g', '-', '+', 1)[0][2]),
      roughly(server.call('OBJECT', 'IDLETIME', 'k') * 1000),
      server.call('CLIENT', 'LIST').split('\n').length - 1,
    ]
    const { advance, takeOut } = putIn(0)
    expect(ages()).toEqual([500, 500, 0, 0, 1])
    advance(100_000)
    expect(ages()).toEqual([400, 400, 100, 100, 1])
    takeOut()
    expect(ages()).toEqual([400, 400, 100, 100, 1])
  })

  test('a later date ages keys', async () => {
    const { redis } = open()
    await redis.set('k', 'v', 'EX', 3600)
    const { takeOut } = putIn(FUTURE)
    await redis.ping()
    takeOut()
    expect(await redis.get('k')).toBeNull()
  })

  test('a wait ends in real time if they go in during it', async () => {
    const { redis } = open()
    await redis.ping()
    const waiting = redis.blpop('q', 0.1)
    const { takeOut } = putIn(PAST)
    expect(await waiting.finally(takeOut)).toBeNull()
  })

  test('a wait ends, no sooner than it should, if they come out during it', async () => {
    const { redis } = open()
    await redis.ping()
    const { takeOut } = putIn(PAST)
    const startedAt = process.uptime() * 1000
    const waiting = redis.blpop('q', 0.1)
    takeOut()
    expect(await waiting).toBeNull()
    expect(process.uptime() * 1000 - startedAt).toBeGreaterThan(95)
  })
})

test('a move that the server did not see counts, just after fakes go in and just before they come out', async () => {
  const { redis } = open()
  await redis.set('k', 'v', 'EX', 500)
  jest.useFakeTimers({ now: 0 }).advanceTimersByTime(100_000)
  expect(roughly(await redis.pttl('k'))).toBe(400)
  jest.advanceTimersByTime(100_000)
  jest.useRealTimers()
  expect(roughly(await redis.pttl('k'))).toBe(300)
})

test('new fakes in place of old ones age nothing', async () => {
  const { redis } = open()
  jest.useFakeTimers({ now: FUTURE })
  await redis.set('k', 'v', 'EX', 500)
  for (const now of [FUTURE, 0, PAST]) {
    jest.useFakeTimers({ now })
    expect(await redis.ttl('k')).toBe(500)
  }
})

test('ignoring fake timers from now on ages nothing', async () => {
  const { server, redis } = open()
  jest.useFakeTimers({ now: PAST })
  await redis.set('k', 'v', 'EX', 500)
  server.clock.ignoreFakeTimers()
  expect(roughly(await redis.pttl('k'))).toBe(500)
})

test('a wait ends under a pinned date, and while it lasts keys stand still', async () => {
  const { redis } = open()
  jest.spyOn(Date, 'now').mockReturnValue(PAST)
  await redis.set('k', 'v', 'PX', 10)
  expect([await redis.blpop('q', 0.1), await redis.pttl('k')]).toEqual([null, 10])
})

test('a wait from before the fakes ends when they are advanced', async () => {
  const { redis } = open()
  await redis.ping()
  const waiting = redis.blpop('q', 600)
  jest.useFakeTimers().advanceTimersByTime(600_001)
  expect(await waiting).toBeNull()
})

test('a wait follows fake timers that leave Date alone', async () => {
  const { redis } = open()
  jest.useFakeTimers({ doNotFake: ['Date'] })
  await redis.ping()
  const waiting = redis.blpop('q', 600)
  jest.advanceTimersByTime(600_000)
  expect(await waiting).toBeNull()
})

test.each([
  ['fake timers', () => jest.useFakeTimers()],
  ['a frozen clock', (server) => server.clock.freeze()],
])('under %s, real time ends no wait', async (_, stopTime) => {
  const { server, redis } = open()
  stopTime(server)
  await redis.ping()
  void redis.blpop('q', 0.01).catch(() => {})
  await sleep(80)
  expect(server.call('INFO', 'clients')).toMatch('blocked_clients:1')
})

test("the server neither uses up nor calls a test's spy", async () => {
  const { redis } = open()
  const spy = jest.spyOn(Date, 'now').mockReturnValueOnce(42)
  await redis.set('k', 'v', 'EX', 500)
  expect(spy).not.toHaveBeenCalled()
  expect([Date.now(), roughly(await redis.pttl('k'))]).toEqual([42, 500])
})

test('an emptied spy stands for real time', async () => {
  const { redis } = open()
  jest.spyOn(Date, 'now').mockReturnValue(PAST)
  await redis.set('k', 'v', 'EX', 500)
  jest.resetAllMocks()
  expect(roughly(await redis.pttl('k'))).toBe(500)
  expect(Math.abs(Number((await redis.time())[0]) - new Date().getTime() / 1000)).toBeLessThan(5)
})
