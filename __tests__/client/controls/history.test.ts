import { Server } from '../../../lib'
import { open } from './setup'

test('history has the commands of every client and script, without handshakes', async () => {
  const { server, redis, connect } = open()
  server.clock.freeze()
  await connect({ db: 3, connectionName: 'worker' }).set('k', Buffer.from([0xff]))
  await redis.eval(`return redis.call('HGET', 'h', 'é')`, 0)
  server.call('GET', 'unseen')
  const common = { client: expect.any(Number), time: server.clock.now() }
  expect(server.history().map(({ command }) => command)).toEqual(['set', 'eval', 'hget'])
  expect(server.history({ command: ['set', 'h*'] })).toEqual([
    { ...common, command: 'set', args: ['k', Buffer.from([0xff])], db: 3, clientName: 'worker', source: 'client' },
    { ...common, command: 'hget', args: ['h', 'é'], db: 0, clientName: '', source: 'script' },
  ])
  expect(server.history({ command: 'client|set{name,x}' })).toMatchObject([{ args: ['setname', 'worker'] }])
  expect(server.history({ key: 'k', db: 0 })).toEqual([])
})

test('history is bounded by count and by size', async () => {
  const { server, redis } = open({ historyLimit: 3 })
  const keys = () => server.history().map(({ args }) => args[0])
  for (const key of 'abcde') await redis.set(key, 1)
  expect(keys()).toEqual(['c', 'd', 'e'])
  for (const key of 'fg') await redis.set(key, Buffer.alloc(20 * 2 ** 20))
  expect(keys()).toEqual(['g'])
})

test('a defined command works from clients, transactions and Lua', async () => {
  const { server, redis } = open()
  server.defineCommand('JSON.PUT', {
    arity: 3,
    keys: 1,
    run: ([key, json], { call }) => call('SET', key, JSON.stringify(JSON.parse(json))),
  })
  server.defineCommand('json.keys', {
    keys: 1,
    readOnly: true,
    run: ([key], { call }) => Object.keys(JSON.parse(call('GET', key) as string)),
  })
  server.reset()
  expect(await redis.call('json.put', 'k', '{ "é": 1 }')).toBe('OK')
  expect(await redis.multi().call('JSON.KEYS', 'k').exec()).toEqual([[null, ['é']]])
  expect(await redis.eval_ro(`return redis.call('json.keys', 'k')`, 0)).toEqual(['é'])
  await expect(redis.call('json.put', 'k')).rejects.toThrow("wrong number of arguments for 'json.put'")
  await expect(redis.call('json.put', 'k', '{')).rejects.toThrow(/^ERR .*JSON/)
  expect(() => new Server().call('json.keys', 'k')).toThrow('unknown command')
})

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- these calls break the types on purpose
test.each<[string, (server: any) => unknown]>([
  ['milliseconds', (server) => server.clock.advance('1s')],
  ['milliseconds', (server) => server.clock.advance(-1)],
  ['a Date', (server) => server.clock.set(new Date('never'))],
  ['matches a Redis command', (server) => server.faults.fail({ command: 'gte' })],
  ['any of command, key', (server) => server.faults.fail({ cmd: 'get' })],
  ['an integer, 1 or more', (server) => server.faults.delay({ times: 0 }, 1)],
  ['milliseconds', (server) => server.faults.slow({})],
  ["'before' or 'after'", (server) => server.faults.disconnect({}, { when: 'now' })],
  ['a Redis glob or a RegExp', (server) => server.history({ key: 1 })],
  ['from 0 to 15', (server) => server.dump({ db: 16 })],
  ['server.snapshot()', (server) => server.restore({})],
  ['a string, a number or a Buffer', (server) => server.call('GET', undefined)],
  ['does not emulate', (server) => server.defineCommand('get', { run: () => 1 })],
  ['any of version, modules, config, seed', () => new Server({ maxmemory: 1 } as never)],
])('a wrong argument says that it expected %s', (expected, misuse) => {
  expect(() => misuse(new Server())).toThrow(expected)
})
