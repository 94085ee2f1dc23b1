// What the compat suite cannot show: versions that no server here decides, the controls, and a wait that never ends.
import { Redis, Server } from '../../lib'

test.each([
  ['6.2', '0.10000000000000001', 'ziplist'],
  ['7.2', '0.1', 'listpack'],
] as const)('server.call gives the scores and encodings of %s', (version, score, encoding) => {
  const server = new Server({ version })
  server.call('ZADD', 'z', 'GT', '0.1', 'a')
  expect(server.call('ZRANGE', 'z', 0, 1, 'BYSCORE', 'WITHSCORES')).toEqual(['a', score])
  expect(server.call('OBJECT', 'ENCODING', 'z')).toBe(encoding)
})

test.each([
  ['6.0', ['l', 'late']],
  ['7.0', null],
] as const)('%s rounds a timeout of under a millisecond in its own way', async (version, expected) => {
  const server = new Server({ version })
  const redis = new Redis({ server })
  await redis.ping()
  const reply = redis.blpop('l', 0.0005)
  await new Promise((resolve) => setImmediate(resolve))
  server.clock.advance(1000)
  server.call('RPUSH', 'l', 'late')
  expect(await reply).toEqual(expected)
})
