import Redis, { getSentinelGroup, getServer, resetAll, Server } from '../../lib'

const clients: Redis[] = []

afterEach(() => {
  for (const client of clients.splice(0)) client.disconnect()
  jest.useRealTimers()
})

function pair() {
  const [primary, replica] = [new Server(), new Server()]
  primary.load({ before: 1 })
  replica.load({ stale: 1 })
  replica.replication.follow(primary)
  const redis = new Redis({ server: primary })
  clients.push(redis)
  return { primary, replica, redis }
}

test('REPLICAOF names a server by its address', async () => {
  const replica = new Redis('replica.invalid')
  await replica.replicaof('primary.invalid', 6379)
  getServer('primary.invalid').load({ k: 'v' })
  expect(await replica.get('k')).toBe('v')
  await expect(replica.set('k', 1)).rejects.toThrow('READONLY')
  resetAll()
  expect(await replica.set('k', 1)).toBe('OK')
})

test('a held replica is stale, and WAIT ends when it catches up', async () => {
  const { replica, redis } = pair()
  replica.replication.hold()
  await redis.set('k', 1)
  expect([replica.dump(), await redis.wait(1, 5)]).toEqual([{ before: '1' }, 0])
  const waiting = redis.wait(1, 0)
  replica.replication.release()
  expect([replica.dump(), await waiting]).toEqual([{ before: '1', k: '1' }, 1])
})

test('a replica hides an expired key, and keeps it in case the primary has saved it', async () => {
  const { replica, redis } = pair()
  await redis.set('k', 1, 'EX', 10)
  replica.replication.hold()
  await redis.persist('k')
  replica.clock.advance(20_000)
  expect(replica.call('GET', 'k')).toBeNull()
  replica.replication.release()
  expect(replica.call('GET', 'k')).toBe('1')
})

test('an outage breaks the link, and the replica syncs again after it', () => {
  const { primary, replica } = pair()
  const last = new Server()
  last.replication.follow(replica)
  primary.stop()
  expect(replica.call('INFO', 'replication')).toMatch('master_link_status:down')
  primary.load({ during: 1 })
  primary.start()
  expect(last.dump()).toEqual({ before: '1', during: '1' })
  expect(() => primary.replication.follow(last)).toThrow('does not follow this one')
})

test('SHUTDOWN breaks the link too', () => {
  const { primary, replica } = pair()
  primary.call('SHUTDOWN')
  expect(replica.call('INFO', 'replication')).toMatch('master_link_status:down')
})

test('FAILOVER swaps the roles', async () => {
  const { primary, replica, redis } = pair()
  await redis.call('FAILOVER')
  replica.call('SET', 'after', 1)
  expect(primary.dump()).toEqual({ before: '1', after: '1' })
})

test('sentinel clients of either role follow a failover, also under fake timers', async () => {
  jest.useFakeTimers()
  const options = { sentinels: [{ host: 'sentinel.invalid', port: 26379 }], name: 'main', retryStrategy: () => 10 }
  const [writer, reader, listener] = [
    new Redis(options),
    new Redis({ ...options, role: 'slave' }),
    new Redis(26379, 'sentinel.invalid', { lazyConnect: true }),
  ]
  const group = getSentinelGroup('main')
  const first = group.primary
  await writer.set('k', 1)
  expect(await reader.get('k')).toBe('1')
  await expect(reader.set('k', 2)).rejects.toThrow('READONLY')
  const notices: string[] = []
  await listener.on('message', (_, notice) => notices.push(notice)).subscribe('+switch-master')

  const promoted = group.failover()
  const incremented = writer.incr('k')
  await jest.advanceTimersByTimeAsync(10)
  expect([await incremented, await reader.get('k'), notices]).toEqual([2, '2', ['main main-0 6379 main-1 6379']])
  expect([writer.server === promoted, reader.server === first]).toEqual([true, true])

  resetAll()
  await jest.advanceTimersByTimeAsync(10)
  expect([await writer.incr('k'), group.primary === first]).toEqual([1, true])
  for (const client of [writer, reader, listener]) client.disconnect()
})

test('a held replica lags by the clock, and then counts for nothing', () => {
  const [primary, replica] = [new Server({ config: { 'min-replicas-to-write': 1 } }), new Server()]
  primary.clock.freeze()
  replica.replication.follow(primary)
  replica.replication.hold()
  primary.clock.advance(10_000)
  expect(primary.call('SET', 'k', 1)).toBe('OK')
  primary.clock.advance(1000)
  expect(primary.call('INFO', 'replication')).toMatch(/min_slaves_good_slaves:0[^]*lag=11/)
  expect(() => primary.call('SET', 'k', 2)).toThrow('NOREPLICAS')
  replica.replication.release()
  expect(primary.call('SET', 'k', 3)).toBe('OK')
  const bytes = (server: Server, way: string) =>
    new RegExp(`total_net_repl_${way}_bytes:([1-9]\\d+)`).exec(server.call('INFO'))![1]
  expect(bytes(replica, 'input')).toBe(bytes(primary, 'output'))
})
