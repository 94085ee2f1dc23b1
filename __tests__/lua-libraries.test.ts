// What the compat suite cannot ask of Redis: its limits differ, or it would need a server that has just started.
import { Redis, Server } from '../lib'

async function evaluateOnNewServer(script: string) {
  const redis = new Redis({ server: new Server() })
  try {
    return await redis.eval(script, 0)
  } finally {
    redis.disconnect()
  }
}

test('a string too long for JavaScript is an error that the script can catch', async () => {
  const script = "return select(2, pcall(string.rep, 'abc', 2^31 - 1))"
  expect(await evaluateOnNewServer(script)).toBe('not enough memory')
})

test('every server starts math.random where a new Redis does', async () => {
  const script = 'return {tostring(math.random()), tostring(math.random())}'
  const firstOnRedis = ['0.39646477363839', '0.84048536971234']
  expect(await evaluateOnNewServer(script)).toEqual(firstOnRedis)
  expect(await evaluateOnNewServer(script)).toEqual(firstOnRedis)
})

test.each([
  ["return type(rawget(bit, 'band'))", 'function'],
  ['return (next(os))', 'clock'],
  ["return ('a'):upper()", 'A'],
  ["return tostring(getmetatable('').__index == string)", 'true'],
  ["return select(2, pcall(rawset, math, 'pi', 3))", 'Attempt to modify a readonly table'],
  ['return select(2, pcall(cjson.encode, struct))', 'Cannot serialise function: type not supported'],
])('a library is whole and read-only at its first use: %s', async (script, expected) => {
  expect(await evaluateOnNewServer(script)).toBe(expected)
})

test('the settings of cjson do not pass to another server', async () => {
  expect(await evaluateOnNewServer('return cjson.encode_max_depth(5)')).toBe(5)
  expect(await evaluateOnNewServer('return cjson.encode_max_depth()')).toBe(1000)
})
