import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis } from 'ioredis'
import { contentsOf } from '../harness/contents'
import { call, type Caller, dataOfEveryKind, encode, readData, run } from '../harness/dataset'
import { filesIn, folderWith, INCREMENT, loggingIn, logOf, MANIFEST, serverIn } from '../harness/folders'
import { startRedisProcess } from '../harness/reference'

const LOGGING = ['--appendonly', 'yes', '--appendfsync', 'always']

async function withRedis<T>(dir: string, flags: string[], use: (redis: Redis) => Promise<T>): Promise<T> {
  const started = await startRedisProcess(['--dir', dir, ...flags])
  const redis = new Redis(started.url, { protocol: 2 })
  try {
    return await use(redis)
  } finally {
    redis.disconnect()
    await started.stop()
  }
}

/** Leaves every kind of data in a log's base, in its increment, and in a snapshot. */
async function fill(server: Caller) {
  await run(server, [...dataOfEveryKind('a'), 'BGREWRITEAOF'])
  while (/aof_rewrite_(in_progress|scheduled):1/.test(await call<string>(server, 'INFO'))) await sleep(10)
  await run(server, [...dataOfEveryKind('b'), 'SAVE'])
}

function commandsIn(dir: string): string[] {
  const log = filesIn(dir)[INCREMENT]
  const commands = log.split(/^\*\d+\r\n/m).slice(1)
  return commands.map((text) =>
    text
      .split('\r\n')
      .filter((_, i) => i % 2 === 1)
      .join(' '),
  )
}

describe('files and real Redis', () => {
  async function expectSameLoads(dir: string, flags: string[]) {
    const copy = folderWith(filesIn(dir))
    const expected = await withRedis(dir, [...flags, '--sanitize-dump-payload', 'yes'], readData)
    expect(Object.keys(expected).length).toBeGreaterThan(70)
    expect(await readData(flags === LOGGING ? loggingIn(copy) : serverIn(copy))).toEqual(expected)
    return expected
  }

  test("Redis checks and loads the double's snapshot and log", async () => {
    const dir = folderWith()
    const server = loggingIn(dir)
    await fill(server)
    expect(`${execFileSync('redis-check-rdb', [join(dir, 'dump.rdb')])}`).toMatch('RDB looks OK')
    expect(`${execFileSync('redis-check-aof', [join(dir, MANIFEST)])}`).toMatch('All AOF files and manifest are valid')
    for (const flags of [[], LOGGING]) expect(await expectSameLoads(dir, flags)).toEqual(await readData(server))
  })

  test.each([
    ['the defaults', []],
    ['a base of commands, with timestamps', ['--aof-use-rdb-preamble', 'no', '--aof-timestamp-enabled', 'yes']],
    ['compressed lists and LFU counts', ['--list-compress-depth', '1', '--maxmemory-policy', 'allkeys-lfu']],
    ['idle times and no checksum', ['--maxmemory-policy', 'allkeys-lru', '--rdbchecksum', 'no']],
  ])("the double loads Redis's snapshot and log: %s", async (_, settings) => {
    const dir = folderWith()
    await withRedis(dir, [...LOGGING, ...settings], fill)
    for (const flags of [[], LOGGING]) await expectSameLoads(dir, flags)
  })

  test.each([[[]], [LOGGING]])('both read the files of Redis 7.0 alike, with %j', async (flags) => {
    const files = filesIn(join(__dirname, '../../__tests__/persistence/fixtures/redis-7.0'))
    const double = flags === LOGGING ? loggingIn(folderWith(files)) : serverIn(folderWith(files))
    expect(await readData(double)).toEqual(await withRedis(folderWith(files), flags, readData))
  })

  test.each([
    ['snapshot', []],
    ['log', LOGGING],
  ])('Redis reads the %s of 0.1.0 as its fixture says', async (kind, flags) => {
    const fixture = join(__dirname, '../../__tests__/persistence/fixtures/0.1.0')
    const expected = JSON.parse(readFileSync(join(fixture, `${kind}.expected.json`), 'utf8'))
    expect(await withRedis(folderWith(filesIn(join(fixture, 'data'))), flags, contentsOf)).toEqual(expected)
  })

  test('the two take turns on one log', async () => {
    const dir = folderWith()
    await withRedis(dir, LOGGING, (redis) => run(redis, ['SELECT 2', 'RPUSH turns redis']))
    await run(loggingIn(dir), ['RPUSH turns double', 'CONFIG SET appendonly no'])
    await withRedis(dir, LOGGING, (redis) => redis.rpush('turns', 'redis'))
    expect(loggingIn(dir).dump()).toEqual({ turns: ['double', 'redis'] })
  })

  test('a cut-off tail is recovered as Redis recovers it', async () => {
    const log = encode(['SET', 'a', '1'], ['MULTI'], ['INCR', 'a'], ['DEL', 'b'], ['EXEC'], ['INCR', 'a'])
    const step = Number(process.env.CUT_STEP ?? 3)
    for (let end = log.length; end > 0; end -= step) {
      const [ours, theirs, repaired] = [0, 1, 2].map(() => folderWith(logOf(log.slice(0, end))))
      const actual = [end, await readData(loggingIn(ours))]
      // The server can leave an open MULTI in the file, so what should remain is for Redis's repair tool to say.
      execFileSync('redis-check-aof', ['--fix', join(repaired, MANIFEST)], { input: 'y\n' })
      expect([end, filesIn(ours)]).toEqual([end, filesIn(repaired)])
      const expected = withRedis(theirs, LOGGING, async (redis) => [end, await readData(redis)])
      expect(actual).toEqual(await expected)
    }
  })

  test('effects are logged in the same forms', async () => {
    const lines = [
      ...[
        'SET a 1 EX 1000',
        'SETEX a 1000 1',
        'GETEX a PX 1000000',
        'GETEX a PERSIST',
        'EXPIRE a 1000 NX',
        'EXPIRE a -1',
      ],
      ...['SET a 1 NX GET', 'SET a 2 NX', 'GETSET a 3', 'INCRBYFLOAT a 0.5', 'GETDEL a', 'DEL a', 'PUBLISH c m'],
      ...['SADD s x', 'SPOP s', 'SADD s x y', 'SPOP s 5'],
      ...[
        'RPUSH l a b c d e',
        'BLPOP l 0',
        'BLMPOP 0 1 l RIGHT COUNT 2',
        'BLMOVE l m LEFT RIGHT 0',
        'BRPOPLPUSH l m 0',
      ],
      ...['ZADD z 1 a 2 b 3 c', 'BZPOPMIN z 0', 'ZMPOP 1 z MAX COUNT 5', 'GEOADD g 1 2 p'],
      ...['MULTI', 'INCR n', 'SELECT 1', 'INCR n', 'EXEC', 'SELECT 0', 'MULTI', 'INCR n', 'GET n', 'EXEC'],
      `EVAL "redis.call('INCR', 'n') redis.call('EXPIRE', 'n', 1000)" 0`,
      `EVAL "redis.call('INCR', 'n') redis.set_repl(redis.REPL_NONE) redis.call('INCR', 'hidden')" 0`,
      ...['HSET h a 1 b 2 c 3', 'HINCRBYFLOAT h a 1.5', 'HEXPIRE h 1000 FIELDS 1 a', 'HPERSIST h FIELDS 1 a'],
      ...[
        'HEXPIRE h 0 FIELDS 1 b',
        'HGETEX h EX 1000 FIELDS 1 a',
        'HGETDEL h FIELDS 1 c',
        'HSETEX h EX 1000 FIELDS 1 d 4',
      ],
      ...[
        'XADD x 1-* f v',
        'XADD x MAXLEN ~ 5 2-1 f v',
        'XGROUP CREATE x g 0',
        'XREADGROUP GROUP g ann COUNT 1 STREAMS x >',
      ],
      ...['XREADGROUP GROUP g ann STREAMS x 0', 'XREADGROUP GROUP g ann NOACK STREAMS x >', 'XAUTOCLAIM x g ann 0 0'],
      ...['PFADD p a', 'PFCOUNT p', 'FLUSHDB', 'FLUSHALL'],
    ]
    const [ours, theirs] = [folderWith(), folderWith()]
    const startedAt = Date.now()
    await run(loggingIn(ours), lines)
    await withRedis(theirs, LOGGING, (redis) => run(redis, lines))
    // The two ran moments apart, so times are compared to the nearest 100 s.
    const rounded = (line: string) =>
      line.replace(/\b\d{13}\b/g, (time) => `start+${Math.round((+time - startedAt) / 1e5)}`)
    expect(commandsIn(ours).map(rounded)).toEqual(commandsIn(theirs).map(rounded))
  })
})
