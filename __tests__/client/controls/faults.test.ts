import { once } from 'node:events'
import { open } from './setup'

const outcome = (reply: Promise<unknown>) => reply.catch((error) => error.message)

test('fail strikes by command, key and count, and the command does not run', async () => {
  const { server, redis } = open()
  server.faults.fail({ command: '{get,incr}', key: 'user:*', skip: 1, times: 2 }, 'LOADING not yet')
  const replies = [redis.incr('other'), redis.strlen('user:1'), ...[1, 2, 3, 4].map(() => redis.incr('user:1'))]
  expect(await Promise.all(replies.map(outcome))).toEqual([1, 0, 1, 'LOADING not yet', 'LOADING not yet', 2])
})

test('a fault can be removed, matches any key of a command, and aborts a transaction', async () => {
  const { server, redis } = open()
  const remove = server.faults.fail({ key: /^b$/g }, 'ERR two\r\nlines')
  expect(await outcome(redis.mget('a', 'b'))).toBe('ERR two  lines')
  expect(await outcome(redis.multi().set('a', 1).set('b', 1).exec())).toMatch('EXECABORT')
  remove()
  expect(await redis.mget('a', 'b')).toEqual([null, null])
})

test('the handshake is spared unless a rule names its commands', async () => {
  const { server, redis, connect } = open()
  server.faults.fail({ command: '*' })
  server.faults.fail({})
  await once(connect({ db: 1, connectionName: 'me' }), 'ready')
  expect(await outcome(redis.info())).toBe('ERR injected failure')
  server.faults.fail({ command: 'info' }, 'ERR no info')
  expect((await once(connect({ retryStrategy: () => null }), 'error'))[0].message).toBe('ERR no info')
})

test('a late reply follows fake timers, and later replies wait behind it', async () => {
  jest.useFakeTimers()
  const { server, redis } = open()
  await redis.ping()
  server.faults.delay({ command: 'set' }, 200)
  server.faults.delay({ command: 'get' }, 50)
  const answered: unknown[] = []
  for (const reply of [redis.ping(), redis.set('k', 1), redis.get('k'), redis.quit()])
    void reply.then((value) => answered.push(value))
  await jest.advanceTimersByTimeAsync(199)
  expect([answered, server.dump()]).toEqual([['PONG'], { k: '1' }])
  await jest.advanceTimersByTimeAsync(1)
  expect(answered).toEqual(['PONG', 'OK', '1', 'OK'])
})

test('a late reply trips commandTimeout, and a reset lets it go', async () => {
  const { server, connect } = open()
  const redis = connect({ commandTimeout: 200 })
  server.faults.delay({ command: 'get' }, 60_000)
  expect(await outcome(redis.get('k'))).toBe('Command timed out')
  server.reset()
  expect(await redis.echo('in step')).toBe('in step')
})

test('a slow command shows in SLOWLOG, LATENCY and INFO, and nobody waits', async () => {
  const { server, redis } = open({ config: { 'latency-monitor-threshold': 5000, 'slowlog-log-slower-than': 5e6 } })
  server.faults.slow({ command: 'get' }, 60_000)
  await redis.get('alone')
  await redis.multi().get('queued').exec()
  const log = server.call('SLOWLOG', 'GET') as [number, number, number, string[]][]
  expect(log.map(([, , microseconds, argv]) => [Math.floor(microseconds / 1e6), argv[1]])).toEqual([
    [60, 'queued'],
    [60, 'alone'],
  ])
  expect((server.call('LATENCY', 'LATEST') as string[][]).map(([event]) => event)).toEqual(['fast-command', 'command'])
  expect(await redis.info('commandstats')).toMatch(/cmdstat_get:calls=2,usec=120\d{6},/)
})

test.each([
  ['before', 1],
  ['after', 2],
] as const)('dropped %s it ran, a command that ioredis sends again has run %i times', async (when, runs) => {
  const { server, connect } = open()
  server.faults.disconnect({ command: 'incr', times: 1 }, { when })
  expect(await connect({ retryStrategy: () => 1 }).incr('n')).toBe(runs)
})

test("an outage gives ECONNREFUSED and ioredis's own retries, and the data stays", async () => {
  const { server, redis, connect } = open()
  redis.disconnect()
  const client = connect({ retryStrategy: () => 1, maxRetriesPerRequest: 3 })
  const codes = new Set()
  client.on('error', (error: NodeJS.ErrnoException) => codes.add(error.code))
  await client.set('k', 'v')
  server.stop()
  expect(await outcome(client.get('k'))).toMatch('max retries')
  expect([...codes]).toEqual(['ECONNREFUSED'])
  server.start()
  expect(await client.get('k')).toBe('v')
})

describe('inside a script', () => {
  const script = "redis.call('incr', 'a') return redis.call('set', 'b', 1)"

  test('a fault acts only if its source says so', async () => {
    const { server, redis } = open()
    server.faults.fail({ command: 'set' }, 'ERR from a client')
    expect(await redis.eval(script, 0)).toBe('OK')
    server.faults.clear()
    server.call('DEL', 'b')
    server.faults.fail({ command: 'set', source: 'script' }, 'OOM no room')
    expect(await outcome(redis.eval(script, 0))).toMatch(/^OOM no room script: /)
    expect(await redis.eval("return redis.pcall('set', 'b', 1).err", 0)).toBe('OOM no room')
    expect([await redis.set('c', 1), server.dump()]).toEqual(['OK', { a: '2', c: '1' }])
    expect(server.history({ command: 'set', source: 'client' })).toMatchObject([{ args: ['c', '1'] }])
  })

  test('both sources can be named, and no other', async () => {
    const { server, redis } = open()
    server.faults.fail({ key: 'b', source: ['client', 'script'] })
    expect(await outcome(redis.eval(script, 0))).toMatch('injected failure')
    expect(await outcome(redis.get('b'))).toMatch('injected failure')
    expect(() => server.faults.fail({ source: 'lua' })).toThrow("'source' must be 'client', 'script' or a list")
  })

  test("a delay holds the script's reply, and slowness counts for the script", async () => {
    jest.useFakeTimers()
    const { server, redis } = open()
    server.faults.delay({ source: 'script' }, 100)
    server.faults.slow({ command: 'set', source: 'script' }, 60_000)
    await redis.ping()
    const onReply = jest.fn()
    void redis.eval(script, 0).then(onReply)
    await jest.advanceTimersByTimeAsync(199)
    expect(onReply).not.toHaveBeenCalled()
    await jest.advanceTimersByTimeAsync(1)
    expect(onReply).toHaveBeenCalledWith('OK')
    expect(await redis.info('commandstats')).toMatch(/cmdstat_eval:calls=1,usec=6\d{7},/)
  })

  test('a disconnection loses the reply of a script that runs to its end', async () => {
    const { server, connect } = open()
    server.faults.disconnect({ command: 'incr', source: 'script', times: 1 })
    await connect({ retryStrategy: () => 1 }).eval(script, 0)
    expect(server.dump()).toEqual({ a: '2', b: '1' })
  })
})

test("without a ready check, a user's first SELECT and INFO are no handshake", async () => {
  const { server, connect } = open()
  server.faults.fail({ command: '*' })
  const redis = connect({ enableReadyCheck: false, db: 1 })
  expect(await Promise.all([redis.info(), redis.select(1)].map(outcome))).toEqual(Array(2).fill('ERR injected failure'))
  expect(server.history().map(({ command }) => command)).toEqual(['info', 'select'])
})
