// What `autoReset: 'rollback'` does to servers. The package's tests cover the runners' hooks.
import fc from 'fast-check'
import { dataOfEveryKind, readData, run } from '../../../compat-suite/harness/dataset'
import { getCluster, getSentinelGroup, Server } from '../../../lib'
import { Savepoint } from '../../../lib/controls/savepoint'
import { open } from './setup'

const savepoints: Savepoint[] = []
const save = () => (savepoints.push(new Savepoint()), savepoints.at(-1)!)
afterEach(() =>
  savepoints
    .splice(0)
    .reverse()
    .forEach((savepoint) => savepoint.release()),
)

const WRITES = `
  SET int8 x|DEL list|APPEND int16 0|SETBIT compressible 1 0|INCR int32|GETEX compressible PERSIST|GETDEL int8
  LPOP list|RPUSH quicklist x|LMOVE list other LEFT LEFT|SORT intset STORE list|SPOP many 5|SMOVE set intset a
  ZINCRBY zset 1 a|ZPOPMIN skiplist|HDEL hash a|HSET table c 1|HPEXPIRE table 5 FIELDS 1 a|PFADD hll d|PFCOUNT hll dense
  XADD stream * f 1|XACK stream g 2-1|XREADGROUP GROUP g cy STREAMS stream >|XGROUP DESTROY empty g|XTRIM long MAXLEN 1
  RENAME hash renamed|COPY zset set REPLACE|MOVE geo 9|PEXPIRE zset 5|SWAPDB 0 9|FLUSHDB|FLUSHALL|FUNCTION FLUSH
  EVAL "redis.call('lpush','list',1)" 0|DEBUG RELOAD|SELECT 9|advance`
  .trim()
  .split(/\||\n +/)

test('any writes are undone, any number of times, at each level', async () => {
  const server = new Server()
  server.clock.freeze()
  await run(server, dataOfEveryKind(''))
  const apply = async (lines: string[]) => {
    for (const line of lines) {
      if (line === 'advance') server.clock.advance(4e12)
      else await run(server, [line]).catch(() => {})
    }
  }
  const writes = fc.array(fc.constantFrom(...WRITES), { maxLength: 12, size: 'max' })
  const original = await readData(server)
  const outer = save()
  const isUndone = fc.asyncProperty(writes, writes, async (first, second) => {
    await apply(first)
    const between = await readData(server)
    const inner = new Savepoint()
    await apply(second)
    inner.rollBack()
    expect(await readData(server)).toEqual(between)
    inner.release()
    outer.rollBack()
    expect(await readData(server)).toEqual(original)
  })
  await fc.assert(isUndone, {
    numRuns: 40,
    examples: [
      [WRITES, []],
      [[], WRITES],
    ],
  })
})

test('it copies only the keys that were written', () => {
  const server = new Server()
  server.load({ read: ['a'], written: ['a'], flushed: ['a'] })
  const valueOf = (key: string) => server.engine.databases[0].contents.entries.get(key)!.value
  const before = ['read', 'written', 'flushed'].map(valueOf)
  const savepoint = save()
  server.call('LRANGE', 'read', 0, -1)
  server.call('LPUSH', 'written', 'b')
  server.call('FLUSHALL')
  savepoint.rollBack()
  expect(['read', 'written', 'flushed'].map((key, i) => valueOf(key) === before[i])).toEqual([true, false, true])
})

test('keys and fields get back the TTL that they had left, however time was moved', () => {
  jest.useFakeTimers()
  const server = new Server()
  server.load({ k: { $value: 'v', $ttl: 60_000 }, h: { f: { $value: 'v', $ttl: 60_000 }, g: 1 } })
  const original = server.dump({ ttl: true })
  const savepoint = save()
  for (const move of [30_000, 90_000]) {
    jest.advanceTimersByTime(move)
    server.clock.advance(1)
    server.call('DBSIZE')
    savepoint.rollBack()
    expect([server.dump({ ttl: true }), server.clock.now()]).toEqual([original, Date.now()])
  }
})

test('settings, users, scripts and faults go back, and the history and an outage end', async () => {
  const { server, redis } = open()
  server.call('CONFIG', 'SET', 'maxmemory', '5mb')
  server.call('ACL', 'SETUSER', 'app')
  const hash = server.call('SCRIPT', 'LOAD', 'return 1')
  server.faults.fail({ command: 'echo', times: 1 })
  const savepoint = save()
  await expect(redis.echo('x')).rejects.toThrow('injected')
  await redis.pipeline().config('SET', 'maxmemory', '9mb').acl('DELUSER', 'app').script('FLUSH').exec()
  server.faults.fail({})
  savepoint.rollBack()
  expect(server.history()).toEqual([])
  expect(await redis.config('GET', 'maxmemory')).toEqual(['maxmemory', String(5 * 2 ** 20)])
  expect([await redis.acl('USERS'), await redis.evalsha(hash, 0)]).toEqual([['app', 'default'], 1])
  await expect(redis.echo('x')).rejects.toThrow('injected')
  server.stop()
  savepoint.rollBack()
  expect(server.engine.isStopped).toBe(false)
})

test('a server that is newer than the savepoint is reset', () => {
  const savepoint = save()
  const server = new Server()
  server.load({ k: 1 })
  savepoint.rollBack()
  expect(server.dump()).toEqual({})
})

test('replicas go back with their primaries, and roles with their groups', () => {
  const [cluster, group] = [getCluster(7300), getSentinelGroup('rollback')]
  const [primary, replica, bystander] = [new Server(), new Server(), new Server()]
  replica.replication.follow(primary)
  for (const each of [cluster, group.primary, primary]) each.load({ k: 'fixture' })
  bystander.load({ own: 1 })
  const servers = [...cluster.servers, ...group.servers, primary, replica, bystander]
  const state = () => servers.map((server) => [server.call('ROLE')[0], server.dump()])
  const original = state()
  const savepoint = save()
  const changes = [
    () => [cluster, group.primary, primary].forEach((each) => each.load({ k: 'test' })),
    () => [cluster.failover('k'), group.failover(), replica.replication.follow(null)],
    () => [cluster.moveSlot('k').finish(), bystander.replication.follow(primary)],
    () => servers.forEach((server) => server.replication.hold()),
  ]
  for (const change of changes) {
    change()
    changes[0]()
    savepoint.rollBack()
    expect(state()).toEqual(original)
    primary.load({ later: 1 })
    expect(replica.dump()).toEqual({ k: 'fixture', later: '1' })
    savepoint.rollBack()
  }
})
