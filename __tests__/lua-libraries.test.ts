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
