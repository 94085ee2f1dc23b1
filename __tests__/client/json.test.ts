import { open } from './controls/setup'

test('each write has its event, and one that changes nothing has none', async () => {
  const { redis, connect } = open({ config: { 'notify-keyspace-events': 'Kd' } })
  const listener = connect()
  const events: string[] = []
  listener.on('message', (_, event) => events.push(event))
  await listener.subscribe('__keyspace@0__:k')
  const lines = `SET $ {"a":[],"n":1}|SET $.n 2 NX|ARRPOP $.a|ARRAPPEND $.a 1|ARRAPPEND $.n 1|NUMPOWBY $.n 2|MSET $.n 3|FORGET $.n`
  for (const [name, ...args] of lines.split('|').map((line) => line.split(' '))) {
    await redis.call(`JSON.${name}`, 'k', ...args)
  }
  await listener.ping()
  expect(events).toEqual(['json.set', 'json.arrappend', 'json.numpowby', 'json.mset', 'json.del'])
})

test('a write breaks WATCH even if it changes nothing, and a read does not', async () => {
  const { server, redis } = open()
  server.load({ k: { $json: {} } })
  await redis.watch('k')
  server.call('JSON.GET', 'k')
  expect(await redis.multi().exec()).toEqual([])
  await redis.watch('k')
  server.call('JSON.SET', 'k', '$', '1', 'NX')
  expect(await redis.multi().exec()).toBeNull()
})

test('a new root keeps the TTL, and a snapshot keeps the old root', async () => {
  const { server, redis } = open()
  server.load({ k: { $value: { $json: { a: [1] } }, $ttl: 60_000 } })
  const snapshot = server.snapshot()
  await redis.eval("return redis.call('JSON.SET', KEYS[1], '$', '[true]')", 1, 'k')
  expect(await redis.ttl('k')).toBe(60)
  expect(server.dump()).toStrictEqual({ k: { $json: [true] } })
  server.restore(snapshot)
  expect(server.dump()).toStrictEqual({ k: { $json: { a: [1] } } })
})
