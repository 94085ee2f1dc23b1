import { compat, type Scenario } from '../harness'
import { build, type Command, settledUsage, similarSize, times } from '../harness/memory'

const integers = (count: number) => times(count, (i) => i + 1)
const words = (count: number) => times(count, (i) => `element:${i}`)
const pairs = (count: number) => words(count).flatMap((word, i) => [i / 4, word])
const entries = (key: string, count: number) => times(count, (i) => ['XADD', key, `${1.7e12 + 7 * i}-0`, 'n', i])
const delivered = (key: string, count: number) => [
  ...entries(key, count),
  ['XGROUP', 'CREATE', key, 'g', 0],
  ...times(4, (i) => ['XREADGROUP', 'GROUP', 'g', `c${i}`, 'COUNT', count / 4, 'STREAMS', key, '>']),
]
const expiring = (count: number) => [
  ['HSET', 'k', ...words(count).flatMap((word) => [word, 'v'])],
  ['HEXPIRE', 'k', 1000, 'FIELDS', count, ...words(count)],
]

const VALUES: Record<string, Command[]> = {
  integer: [['SET', 'k', 1234567890123]],
  'short string': [['SET', 'k', 'hello']],
  'long string': [['SET', 'k', 'x'.repeat(1100)]],
  'appended string': times(50, () => ['APPEND', 'k', 'x'.repeat(30)]),
  bitmap: [1000, 100_000].map((bit) => ['SETBIT', 'k', bit, 1]),
  'sparse HyperLogLog': [['PFADD', 'k', ...integers(100)]],
  'dense HyperLogLog': [['PFADD', 'k', ...integers(3000)]],
  'short list': [['RPUSH', 'k', ...integers(200)]],
  'long list': [['RPUSH', 'k', ...words(2000)]],
  'queue left in two nodes': [
    ['RPUSH', 'k', ...words(640)],
    ['LPOP', 'k', 620],
  ],
  'set of integers': [['SADD', 'k', ...integers(200)]],
  'set that once held a wide integer': [
    ['SADD', 'k', 2 ** 40, ...integers(200)],
    ['SREM', 'k', 2 ** 40],
  ],
  'small set': [['SADD', 'k', ...words(100)]],
  'large set': [['SADD', 'k', ...words(1000)]],
  'thinned set': [
    ['SADD', 'k', ...words(1000)],
    ['SREM', 'k', ...words(850)],
  ],
  'small sorted set': [['ZADD', 'k', ...pairs(100)]],
  'large sorted set': [['ZADD', 'k', ...pairs(1000)]],
  'small hash': [['HSET', 'k', ...pairs(100)]],
  'large hash': [['HSET', 'k', ...pairs(1000)]],
  'small hash with TTLs': expiring(100),
  'large hash with TTLs': expiring(1000),
  'new stream': entries('k', 1),
  'long stream': entries('k', 1000),
  'stream with pending entries': delivered('k', 200),
}

async function hasCommands(t: Scenario, commands: Command[]): Promise<boolean> {
  const names = new Set(commands.map(([name]) => name))
  return !((await t.main.quietly(['COMMAND', 'INFO', ...names])) as unknown[]).includes(null)
}

compat('MEMORY USAGE of each type and encoding', async (t) => {
  for (const [name, commands] of Object.entries(VALUES)) {
    if (!(await hasCommands(t, commands))) continue
    await build(t, [['DEL', 'k'], ...commands])
    await t.see(`encoding: ${name}`, t.redis.object('ENCODING', 'k'))
    await t.see(`bytes: ${name}`, await settledUsage(t, 'k'), similarSize)
  }
})

async function memoryInfo(t: Scenario): Promise<Record<string, string>> {
  const lines = String(await t.main.quietly('INFO memory')).split('\r\n')
  return Object.fromEntries(lines.filter((line) => line.includes(':')).map((line) => line.split(':')))
}

compat('used_memory falls by what the keys took', async (t) => {
  const kinds: Record<string, (key: string) => Command[]> = {
    lists: (key) => [['RPUSH', key, ...integers(200)]],
    sets: (key) => [['SADD', key, ...integers(200)]],
    'strings with TTLs': (key) => [['SET', key, 'x'.repeat(400), 'EX', 1000]],
    'streams with pending entries': (key) => delivered(key, 20),
  }
  for (const [name, commandsFor] of Object.entries(kinds)) {
    const keys = times(200, (i) => `key:${i}`)
    // Redis allocates a histogram at a command's first use.
    await build(t, [['DEL', 'none'], ['INFO'], ...keys.flatMap(commandsFor)])
    const before = Number((await memoryInfo(t)).used_memory)
    await build(
      t,
      keys.map((key) => ['DEL', key]),
    )
    await t.see(name, before - Number((await memoryInfo(t)).used_memory), similarSize)
  }
})

compat('MEMORY STATS names what the double has, in the order of Redis', async (t) => {
  const absent =
    /^(allocator|rss-|fragmentation|replication.backlog|replica.fullsync|cluster.links|script.VMs)|rehashing/
  const namesOf = (reply: unknown): unknown[] => {
    const flat = Array.isArray(reply) ? reply : Object.entries(reply as object).flat()
    return flat.flatMap((item, i) => (i % 2 === 0 ? [item] : typeof item === 'object' ? namesOf(item) : []))
  }
  await t.run('MSET a 1 b 2\nSELECT 2\nSET c 3 EX 100')
  const names = namesOf(await t.main.quietly('MEMORY STATS'))
  await t.see(
    'names',
    names.filter((name) => !absent.test(String(name))),
  )
})

compat('INFO memory names what the double has', async (t) => {
  const absent = /^(allocator_|rss_overhead|mem_replication_backlog|mem_replica_full_sync|mem_cluster_links)|rehashing/
  const names = Object.keys(await memoryInfo(t))
  await t.see('names', names.filter((name) => !absent.test(name)).sort())
})

compat('mem_clients_normal counts what a client has queued', async (t) => {
  const other = await t.session()
  const isLarge = async () => Number((await memoryInfo(t)).mem_clients_normal) > 1_000_000
  await t.until(async () => !(await isLarge()))
  await other.send('MULTI')
  await other.send(['SET', 'k', 'x'.repeat(1_000_000)])
  // Redis measures its clients a few times a second.
  await t.until(isLarge)
  await other.send('DISCARD')
  await t.until(async () => !(await isLarge()))
})
