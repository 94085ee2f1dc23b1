import Redis, { Server } from '../../lib'

afterEach(() => jest.useRealTimers())

test('an endless script gives BUSY on real time, also under fake timers', async () => {
  jest.useFakeTimers()
  const server = new Server({ config: { 'busy-reply-threshold': 10 } })
  const [runner, other] = [new Redis({ server }), new Redis({ server })]
  await Promise.all([runner.ping(), other.ping()])
  const endless = runner.eval('table.sort({1, 2}, function() while true do end end)', 0).catch((error) => error.message)
  await expect(other.get('k')).rejects.toThrow('BUSY')
  await other.script('KILL')
  expect(await endless).toMatch('Script killed by user')
  expect(await runner.ping()).toBe('PONG')
})

test('a slow script that has written runs on to its end', async () => {
  const server = new Server({ config: { 'busy-reply-threshold': 1 } })
  const [runner, other] = [new Redis({ server }), new Redis({ server })]
  await Promise.all([runner.ping(), other.ping()])
  const slow = runner.eval(`redis.call('set', 'k', 1) for i = 1, 5e6 do end return redis.call('incr', 'k')`, 0)
  const next = runner.incr('k')
  await expect(other.script('KILL')).rejects.toThrow('UNKILLABLE')
  expect([await slow, await next]).toEqual([2, 3])
})

test('nothing passes from one server to another', async () => {
  const [first, second] = [new Redis({ server: new Server() }), new Redis({ server: new Server() })]
  const script = 'if ARGV[1] then cjson.encode_number_precision(2) end return cjson.encode(1.2345)'
  expect(await first.eval(script, 0, 'change')).toBe('1.2')
  expect(await second.eval(script, 0)).toBe('1.2345')
})

test.each([
  ['a table without a message', 'error({1})', /^ERR unknown error script/],
  ['endless recursion', 'local function f() return 1 + f() end return f()', /stack overflow/],
  ['a change to the string metatable', `getmetatable('').__index = nil`, /readonly table/],
  ['a string that doubles for ever', `local s = 'x' while true do s = s .. s end`, /not enough memory/],
])('%s is an error, and the server lives on', async (_, script, message) => {
  const redis = new Redis({ server: new Server() })
  await expect(redis.eval(script, 0)).rejects.toThrow(message)
  expect(await redis.eval('return 1', 0)).toBe(1)
})

test('a reply that holds itself ends in an error', async () => {
  let reply = await new Redis({ server: new Server() }).eval('local t = {} t[1] = t t[2] = t return t', 0)
  while (Array.isArray(reply)) reply = reply[0]
  expect(String(reply)).toMatch('reached lua stack limit')
})
