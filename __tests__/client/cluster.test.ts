import { once } from 'node:events'
import { Socket } from 'node:net'
import { Queue, Worker } from 'bullmq'
import RealRedis from 'ioredis'
import Redis, { Cluster, getCluster, resetAll } from '../../lib'

const clients: { disconnect(): void }[] = []
let hosts = 0
let connect: jest.SpyInstance

/** A client of a new cluster, and that cluster's controls. */
function open(options = {}) {
  const host = `cluster-${hosts++}.invalid`
  const redis = new Cluster([{ host, port: 7000 }], options)
  clients.push(redis)
  return { redis, cluster: getCluster(`${host}:7000`), host }
}

beforeEach(() => {
  connect = jest.spyOn(Socket.prototype, 'connect').mockImplementation(() => {
    throw new Error('A network connection was opened')
  })
})

afterEach(() => {
  for (const client of clients.splice(0)) client.disconnect()
  expect(connect).not.toHaveBeenCalled()
  connect.mockRestore()
  jest.useRealTimers()
})

test('any address has three primaries with a replica each, also under fake timers', async () => {
  jest.useFakeTimers()
  const { redis, cluster, host } = open({ enableAutoPipelining: true })
  await Promise.all(['a', 'b', 'c'].map((key) => redis.set(key, key)))
  expect([redis.nodes('master').length, redis.nodes('slave').length]).toEqual([3, 3])
  expect(cluster.primaries.map((server) => server.dump())).toEqual([{ b: 'b' }, { c: 'c' }, { a: 'a' }])
  expect(cluster.replicas.map((server) => server.dump())).toEqual([{ b: 'b' }, { c: 'c' }, { a: 'a' }])
  await expect(redis.mget('a', 'b')).rejects.toThrow('CROSSSLOT')
  expect(await redis.pipeline().set('{u}1', 1).get('{u}1').exec()).toEqual([
    [null, 'OK'],
    [null, '1'],
  ])

  const others = [redis.duplicate(), new Cluster([`redis://${host}:7004`, { host: 'alias.invalid', port: 1 }])]
  clients.push(...others)
  expect(await Promise.all(others.map((other) => other.get('a')))).toEqual(['a', 'a'])
  await expect(new Redis(7000, host).get('a')).rejects.toThrow(`MOVED 15495 ${host}:7002`)
})

test('a Cluster is `connected` from its construction until it disconnects, unless it is lazy', async () => {
  const redis = new Redis.Cluster(['connected.invalid'])
  expect([redis['connected'], open({ lazyConnect: true }).redis['connected']]).toEqual([true, false])
  expect(await redis.set('k', 'v')).toBe('OK')
  redis.disconnect()
  expect(redis['connected']).toBe(false)
})

test("ioredis's own class still uses the network", () => {
  open()
  expect(new RealRedis({ lazyConnect: true }).options.Connector).toBeUndefined()
})

test('natMap and useSRVRecords need no lookup', async () => {
  const natMap = (address: string) => ({ host: 'gateway.invalid', port: Number(address.split(':')[1]) + 1000 })
  const { redis, cluster } = open({ natMap, useSRVRecords: true })
  await redis.set('a', 1)
  expect(cluster.dump()).toEqual({ a: '1' })
})

test('scaleReads reads a held replica stale, and then catches up', async () => {
  const { redis, cluster } = open({ scaleReads: 'slave' })
  cluster.load({ k: 'old' })
  cluster.serverFor('k').replication.hold()
  await redis.set('k', 'new')
  expect(await redis.get('k')).toBe('old')
  cluster.serverFor('k').replication.release()
  expect(await redis.get('k')).toBe('new')
})

test('messages reach subscribers on any node, and shard channels on theirs', async () => {
  const { redis, host } = open()
  const subscriber = new Cluster([{ host, port: 7000 }], { shardedSubscribers: true })
  clients.push(subscriber)
  await Promise.all([subscriber.subscribe('news'), subscriber.ssubscribe('shard')])
  const messages = Promise.all([once(subscriber, 'message'), once(subscriber, 'smessage')])
  await Promise.all([redis.publish('news', 1), redis.spublish('shard', 2)])
  expect(await messages).toEqual([
    ['news', '1'],
    ['shard', '2'],
  ])
})

test('a failover in the middle of a request is followed', async () => {
  const { redis, cluster } = open()
  await redis.set('{q}n', 1)
  const popped = redis.duplicate()
  clients.push(popped)
  await popped.ping()
  const outcome = popped.blpop('{q}jobs', 0).catch((error) => error.message)
  const before = cluster.serverFor('q')
  while (before.history({ command: 'blpop' }).length === 0) await redis.ping()
  const after = cluster.failover('q')
  expect([cluster.serverFor('q') === after, (before.call('ROLE') as string[])[0]]).toEqual([true, 'slave'])
  expect(await outcome).toMatch('UNBLOCKED')
  expect(await redis.incr('{q}n')).toBe(2)
  expect(before.dump()).toEqual({ '{q}n': '2' })
})

test('a stopped primary takes the cluster down until its replica is promoted', async () => {
  const { redis, cluster } = open({ retryDelayOnFailover: 1, retryDelayOnClusterDown: 1 })
  await redis.set('a', 1)
  cluster.stop('a')
  expect(() => cluster.serverFor('b').call('GET', 'b')).toThrow('CLUSTERDOWN')
  cluster.failover('a')
  expect(await redis.incr('a')).toBe(2)
})

test('a slot moves in steps: ASK, TRYAGAIN and then MOVED', async () => {
  const { redis, cluster } = open()
  cluster.load({ '{s}1': { $value: 1, $ttl: 60_000 }, '{s}2': 2 })
  const source = cluster.serverFor('s')
  const move = cluster.moveSlot('s')
  move.moveKeys('{s}1')
  expect(() => source.call('GET', '{s}1')).toThrow(/^ASK/)
  expect(() => source.call('MGET', '{s}1', '{s}2')).toThrow(/^TRYAGAIN/)
  expect([await redis.get('{s}1'), await redis.get('{s}2')]).toEqual(['1', '2'])
  move.finish()
  expect(() => source.call('GET', '{s}2')).toThrow(/^MOVED/)
  expect(await redis.mget('{s}1', '{s}2')).toEqual(['1', '2'])
  cluster.clock.advance(60_000)
  expect(cluster.dump()).toEqual({ '{s}2': '2' })
})

test('faults and history span the cluster, and resetAll restores its layout', async () => {
  const { redis, cluster } = open()
  const primaries = cluster.primaries
  cluster.faults.fail({ times: 1 }, 'ERR once')
  await expect(redis.get('a')).rejects.toThrow('ERR once')
  await redis.set('b', 1)
  expect(
    cluster
      .history()
      .map(({ command }) => command)
      .sort(),
  ).toEqual(['get', 'set'])
  cluster.failover('a')
  cluster.moveSlot('b').finish()
  cluster.stop('c')
  resetAll()
  expect(cluster.primaries.every((server, i) => server === primaries[i])).toBe(true)
  await redis.set('b', 2)
  expect([primaries[0].dump(), cluster.replicas[0].dump()]).toEqual([{ b: '2' }, { b: '2' }])
})

test('BullMQ runs on the cluster', async () => {
  const { redis: connection, cluster } = open()
  const queue = new Queue('{mail}', { connection })
  const worker = new Worker('{mail}', async (job) => job.data * 2, { connection })
  await queue.add('double', 21)
  expect((await once(worker, 'completed'))[1]).toBe(42)
  expect(Object.keys(cluster.serverFor('mail').dump())).toContain('bull:{mail}:completed')
  await Promise.all([worker.close(), queue.close()])
})

test('a cluster takes its shape at first use', () => {
  expect(getCluster('shaped.invalid:1', { primaries: 2, replicas: 2 }).servers).toHaveLength(6)
  expect(() => getCluster('shaped.invalid:1', { primaries: 5 })).toThrow('exists already')
})
