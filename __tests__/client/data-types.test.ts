// What every type of a module has in common with the basic ones. Each type's own commands are compared with Redis elsewhere.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { folderWith } from '../../compat-suite/harness/folders'
import { Cluster, getCluster, Redis, Server, type ServerOptions } from '../../lib'

interface Kind {
  type: string
  module: string
  create: string[]
  change: string
  read: string
}

const KINDS: Kind[] = [
  {
    type: 'ReJSON-RL',
    module: 'json',
    create: ['JSON.SET k $ {"a":[1,2.0]}'],
    change: 'JSON.ARRAPPEND k $.a 3',
    read: 'JSON.GET k',
  },
  {
    type: 'vectorset',
    module: 'vectorset',
    create: ['VADD k VALUES 2 1 0 a'],
    change: 'VADD k VALUES 2 3 4 b',
    read: 'VSIM k VALUES 2 1 1 WITHSCORES',
  },
  { type: 'MBbloom--', module: 'bloom', create: ['BF.ADD k a'], change: 'BF.ADD k b', read: 'BF.MEXISTS k a b' },
  { type: 'MBbloomCF', module: 'bloom', create: ['CF.ADD k a'], change: 'CF.ADD k b', read: 'CF.MEXISTS k a b' },
  {
    type: 'CMSk-TYPE',
    module: 'bloom',
    create: ['CMS.INITBYDIM k 100 3', 'CMS.INCRBY k a 1'],
    change: 'CMS.INCRBY k b 2',
    read: 'CMS.QUERY k a b',
  },
  {
    type: 'TopK-TYPE',
    module: 'bloom',
    create: ['TOPK.RESERVE k 2', 'TOPK.ADD k a a'],
    change: 'TOPK.ADD k b',
    read: 'TOPK.LIST k WITHCOUNT',
  },
  {
    type: 'TDIS-TYPE',
    module: 'bloom',
    create: ['TDIGEST.CREATE k', 'TDIGEST.ADD k 1 2'],
    change: 'TDIGEST.ADD k 9',
    read: 'TDIGEST.QUANTILE k 0 1',
  },
  {
    type: 'TSDB-TYPE',
    module: 'timeseries',
    create: ['TS.ADD k 1 5 LABELS a b'],
    change: 'TS.ADD k 2 6',
    read: 'TS.RANGE k - +',
  },
]

const wordsOf = (line: string) => line.split(' ') as [string, ...string[]]
const run = (server: Server, line: string) => server.call(...wordsOf(line))

describe.each(KINDS)('$type', ({ type, module, create, change, read }) => {
  function filled(options?: ServerOptions) {
    const server = new Server(options)
    for (const line of create) run(server, line)
    return server
  }

  const changed = filled()
  run(changed, change)
  const [before, after] = [run(filled(), read), run(changed, read)]

  test('has its type, which other commands refuse', () => {
    const server = filled()
    server.load({ other: 'text' })
    expect(before).not.toEqual(after)
    expect(run(server, 'TYPE k')).toBe(type)
    expect(run(server, `SCAN 0 TYPE ${type}`)).toEqual(['0', ['k']])
    expect(run(server, `SCAN 0 TYPE ${type.toLowerCase()}`)).toEqual(['0', ['k']])
    expect(() => run(server, 'GET k')).toThrow('WRONGTYPE')
    expect(() => run(server, change.replace(' k ', ' other '))).toThrow()
    expect(run(server, 'GET other')).toBe('text')
  })

  test("is dumped as objects of the test's own realm", () => {
    const dumped = filled().dump()
    const isOwn = (value: unknown): boolean =>
      typeof value !== 'object' || (value instanceof Object && Object.values(value).every(isOwn))
    expect(isOwn(dumped)).toBe(true)
  })

  test('expires, and keeps its TTL through a change', () => {
    const server = filled()
    run(server, 'EXPIRE k 10')
    run(server, change)
    server.clock.advance(10_000)
    expect(run(server, 'DBSIZE')).toBe(0)
  })

  test('a change trips WATCH', async () => {
    const redis = new Redis({ server: filled() })
    await redis.watch('k')
    run(redis.server, change)
    expect(await redis.multi().ping().exec()).toBeNull()
  })

  test('ACL guards its key and its commands', async () => {
    const server = filled()
    run(server, 'ACL SETUSER outsider on nopass ~other +@all')
    run(server, `ACL SETUSER reader on nopass ~* +@all -${wordsOf(change)[0]}`)
    expect(run(server, `ACL DRYRUN outsider ${read}`)).toMatch("no permissions to access the 'k' key")
    expect(run(server, `ACL DRYRUN reader ${read}`)).toBe('OK')
    expect(run(server, `ACL DRYRUN reader ${change}`)).toMatch('no permissions to run')
  })

  test('a script can change it, unless it is read-only', () => {
    const server = filled()
    const script = 'return redis.call(unpack(ARGV))'
    expect(() => server.call('EVAL_RO', script, 0, ...wordsOf(change))).toThrow('Write commands are not allowed')
    server.call('EVAL', script, 0, ...wordsOf(change))
    expect(run(server, read)).toEqual(after)
  })

  test('a cluster routes by its key', async () => {
    const address = `types-${type}:7000`
    const cluster = getCluster(address)
    const redis = new Cluster([address])
    for (const line of [...create, change]) await redis.call(...wordsOf(line))
    redis.disconnect()
    expect(run(cluster.serverFor('k'), read)).toEqual(after)
    expect(() =>
      run(
        cluster.primaries.find((each) => each !== cluster.serverFor('k'))!,
        read,
      ),
    ).toThrow('MOVED')
    const move = cluster.moveSlot('k')
    move.finish()
    expect(run(cluster.serverFor('k'), read)).toEqual(after)
  })

  test('a replica gets it whole, and then each change', () => {
    const [primary, replica] = [filled(), new Server()]
    replica.replication.follow(primary)
    expect(run(replica, read)).toEqual(before)
    run(primary, change)
    expect(run(replica, read)).toEqual(after)
    expect(run(replica, 'DEBUG DIGEST')).toBe(run(primary, 'DEBUG DIGEST'))
    expect(() => run(replica, change)).toThrow('READONLY')
  })

  test('counts as memory, and is evicted', () => {
    const server = filled({ config: { 'maxmemory-policy': 'allkeys-lru' } })
    const used = (each: Server) => Number(/used_memory:(\d+)/.exec(String(run(each, 'INFO memory')))![1])
    const empty = used(new Server())
    expect(used(server) - empty).toBeGreaterThanOrEqual(Number(run(server, 'MEMORY USAGE k')))
    run(server, `CONFIG SET maxmemory ${empty + 1}`)
    expect(run(server, 'DBSIZE')).toBe(0)
    expect(used(server)).toBe(empty)
  })

  test('a snapshot is not touched by later changes', () => {
    const server = filled()
    const snapshot = server.snapshot()
    for (let round = 0; round < 2; round++) {
      run(server, change)
      server.restore(snapshot)
      expect(run(server, read)).toEqual(before)
    }
  })

  test('a rollback undoes a change', () => {
    const server = filled()
    const saved = server.save()
    run(server, change)
    saved.restore()()
    saved.release()
    expect(run(server, read)).toEqual(before)
  })

  test.each([
    ['dump and load', (from: Server, to: Server) => to.load(from.dump())],
    ['the same through JSON', (from: Server, to: Server) => to.load(JSON.parse(JSON.stringify(from.dump())))],
    [
      'DUMP and RESTORE',
      (from: Server, to: Server) => to.call('RESTORE', 'k', 0, from.callBuffer('DUMP', 'k') as Buffer),
    ],
  ])('survives %s, and can be changed afterwards', (_, transfer) => {
    const [source, target] = [filled(), new Server()]
    transfer(source, target)
    expect(run(target, read)).toEqual(before)
    run(target, change)
    expect([run(source, read), run(target, read)]).toEqual([before, after])
  })

  test('survives a restart from the log, before and after a rewrite', () => {
    const config = { dir: folderWith(), appendonly: true }
    const first = filled({ config })
    run(first, 'BGREWRITEAOF')
    run(first, change)
    run(first, 'CONFIG SET appendonly no')
    const second = new Server({ config })
    expect(run(second, read)).toEqual(after)
    run(second, 'CONFIG SET appendonly no')
  })

  test('survives an RDB file, which a server without the module refuses', () => {
    const path = join(folderWith(), 'dump.rdb')
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {})
    filled({ version: '7.4', modules: [module as never] }).saveRdb(path)
    warn.mockRestore()
    const [able, unable] = [new Server(), new Server({ version: '7.4' })]
    able.loadRdb(path)
    expect(run(able, read)).toEqual(before)
    const saved = readFileSync(path)
    expect(() => unable.loadRdb(path)).toThrow(/no module for the type .*, in key "k"/)
    expect(readFileSync(path)).toEqual(saved)
  })

  test('an older version has it only when asked', () => {
    expect(() => filled({ version: '7.2' })).toThrow('unknown command')
    expect(() => filled({ version: 'valkey-8.1' })).toThrow('unknown command')
    expect(run(filled({ version: '7.2', modules: [module as never] }), read)).toEqual(before)
    expect(run(filled({ version: 'valkey-9.1', modules: [module as never] }), `SCAN 0 TYPE ${type}`)).toEqual([
      '0',
      ['k'],
    ])
  })

  test('a defined command wins', () => {
    const server = filled()
    server.defineCommand(wordsOf(change)[0], { run: () => 'mine' })
    expect([run(server, change), run(server, read)]).toEqual(['mine', before])
  })
})

test('FT.* is not emulated where Redis has it, and unknown elsewhere', () => {
  expect(() => new Server().call('ft.search', 'index', '*')).toThrow(
    'ioredis-double does not support the FT.SEARCH command',
  )
  expect(() => new Server({ version: '7.0' }).call('FT.SEARCH', 'index', '*')).toThrow('unknown command')
})

test('MODULE LIST names what the server has', () => {
  const names = (options: ServerOptions) =>
    (new Server(options).call('MODULE', 'LIST') as string[][]).map(([, name]) => name)
  expect(names({})).toEqual(['vectorset', 'ReJSON', 'bf', 'timeseries'])
  expect(names({ modules: [] })).toEqual(['vectorset'])
  expect(names({ version: '6.2', modules: ['json'] })).toEqual(['ReJSON'])
  expect(() => names({ modules: ['search' as never] })).toThrow("'modules' must be an array of 'json'")
})

test('what version 0.1.0 took for a hash is still one', () => {
  const server = new Server()
  const tags = ['$json', '$vectorset', '$bloom', '$cuckoo', '$cms', '$topk', '$tdigest', '$timeseries']
  for (const content of ['text', 1, true, { $base64: 'YQ==' }, { $value: 'a', $ttl: 1000 }]) {
    server.load(Object.fromEntries(tags.map((tag) => [tag, { [tag]: content }])))
    expect(tags.filter((tag) => server.call('TYPE', tag) !== 'hash')).toEqual([])
  }
})

test('loading a type that the server lacks names the cause', () => {
  expect(() => new Server({ version: '7.0' }).load({ k: { $json: { a: 1 } } })).toThrow("the server's 'modules'")
})
