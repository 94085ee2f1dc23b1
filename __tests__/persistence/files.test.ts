import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { dataOfEveryKind, dataOfRedis7, encode, readData, run } from '../../compat-suite/harness/dataset'
import {
  BASE,
  filesIn,
  folderWith,
  INCREMENT,
  loggingIn,
  logOf,
  MANIFEST,
  serverIn,
} from '../../compat-suite/harness/folders'
import { Redis, Server } from '../../lib'
import { parseManifest } from '../../lib/features/persistence/aof/manifest'
import { replay } from '../../lib/features/persistence/aof/replay'
import { fromRdb } from '../../lib/features/persistence/dataset'
import { CorruptData } from '../../lib/rdb/format'

/** Written by Redis 7.0.15: `dataOfRedis7('a')`, BGREWRITEAOF, `dataOfRedis7('b')`, SAVE. */
const REDIS_7 = filesIn(join(__dirname, 'fixtures/redis-7.0'))
const RDB = REDIS_7['dump.rdb']
const NO_CHECKSUM = '\0'.repeat(8)
const rdbOf = (body: string) => `REDIS0011${body}\xff${NO_CHECKSUM}`
const SET = encode(['SET', 'k', 'v'])

afterEach(() => jest.restoreAllMocks())

describe('loading', () => {
  test.each(['no', 'yes'])('the files of Redis 7.0, with appendonly %s', async (appendonly) => {
    const expected = new Server()
    await run(expected, [...dataOfRedis7('a'), ...dataOfRedis7('b')])
    // Redis 7.0 does not log how many entries a group has read.
    if (appendonly === 'yes') await run(expected, ['XGROUP SETID bstream g 3-1 ENTRIESREAD -1'])
    const files = appendonly === 'yes' ? { ...REDIS_7, 'dump.rdb': 'unused' } : REDIS_7
    expect(await readData(serverIn(folderWith(files), { appendonly }))).toEqual(await readData(expected))
  })

  test('every kind of data comes back from a snapshot, and from a base with an increment', async () => {
    const dir = folderWith()
    const server = loggingIn(dir)
    await run(server, [...dataOfEveryKind('a'), 'BGREWRITEAOF', ...dataOfEveryKind('b'), 'SAVE'])
    const expected = await readData(server)
    expect(await readData(loggingIn(dir))).toEqual(expected)
    expect(await readData(serverIn(dir))).toEqual(expected)
  })

  test('with appendonly on and no log, the snapshot starts the log', () => {
    const dir = folderWith({ 'dump.rdb': RDB })
    loggingIn(dir)
    fs.rmSync(join(dir, 'dump.rdb'))
    expect(loggingIn(dir).call('GET', 'aint8')).toBe('-7')
  })

  test('a tail that is cut off anywhere loses only the unfinished write', () => {
    const units = [SET, `#TS:1\r\n${encode(['MULTI'], ['INCR', 'a'], ['INCR', 'b'], ['EXEC'])}`]
    const log = units.join('')
    for (let end = SET.length; end < log.length; end++) {
      const dir = folderWith(logOf(log.slice(0, end)))
      loggingIn(dir).call('SET', 'next', '1')
      expect(loggingIn(dir, { 'aof-load-truncated': 'no' }).dump()).toEqual({ k: 'v', next: '1' })
    }
  })

  test.each<[string, Record<string, string>, string, RegExp]>([
    ['a wrong checksum', { 'dump.rdb': RDB.replace('7.0.15', '7.0.16') }, 'dump.rdb', /checksum/],
    ['a short snapshot', { 'dump.rdb': RDB.slice(0, 500) }, 'dump.rdb', /end of data/],
    ['an empty snapshot', { 'dump.rdb': '' }, 'dump.rdb', /not an RDB file/],
    ['a newer format', { 'dump.rdb': 'REDIS0099' }, 'dump.rdb', /version/],
    [
      'a module type',
      { 'dump.rdb': rdbOf('\x07\x03doc\x81moduleid\x00') },
      'dump.rdb',
      /no module for the type \S{9}, in key "doc"/,
    ],
    ['a key twice', { 'dump.rdb': rdbOf('\0\x01k\x01a\0\x01k\x01b') }, 'dump.rdb', /twice/],
    ['a snapshot of database 20', { 'dump.rdb': rdbOf('\xfe\x14\0\x01k\x01v') }, 'dump.rdb', /database 20/],
    ['a log of database 20', logOf(encode(['SELECT', '20']) + SET), INCREMENT, /database "20"/],
    ['junk in a log', logOf(`${SET}junk${SET}`), INCREMENT, /at byte 27/],
    ["a module's command", logOf(encode(['GRAPH.DELETE', 'k'])), INCREMENT, /GRAPH.DELETE/],
    ['administration in a log', { ...logOf(encode(['SAVE'])), 'dump.rdb': RDB }, INCREMENT, /SAVE/],
    ['a bad manifest', { [MANIFEST]: 'file\n' }, MANIFEST, /line 1/],
    ['increments out of order', { [MANIFEST]: 'file a seq 2 type i\nfile b seq 1 type i\n' }, MANIFEST, /order/],
    ['a missing part', { [MANIFEST]: logOf('')[MANIFEST] }, INCREMENT, /ENOENT/],
    [
      'a cut before the last part',
      {
        ...logOf(SET),
        [BASE]: SET.slice(0, -3),
        [MANIFEST]: `file appendonly.aof.1.base.rdb seq 1 type b\n${logOf('')[MANIFEST]}`,
      },
      BASE,
      /cut off/,
    ],
  ])('%s stops the start, and no file changes', async (_, files, culprit, cause) => {
    const dir = folderWith(files)
    const start = () => loggingIn(dir, { save: '1 0' })
    expect(start).toThrow(join(dir, culprit))
    expect(start).toThrow(cause)
    await new Promise(setImmediate)
    expect(filesIn(dir)).toEqual(files)
  })

  test('loadRdb() of a corrupt file leaves the data alone', () => {
    const server = new Server()
    server.load({ k: 'v' })
    expect(() => server.loadRdb(join(folderWith({ bad: RDB.slice(0, -1) }), 'bad'))).toThrow(/bad: unexpected end/)
    expect(server.dump()).toEqual({ k: 'v' })
  })
})

describe('saving', () => {
  test('a save point needs both its time and its changes', () => {
    const dir = folderWith()
    const server = serverIn(dir, { save: '60 2' })
    server.call('SET', 'a', '1')
    server.clock.advance(61_000)
    expect(filesIn(dir)).toEqual({})
    server.call('SET', 'b', '2')
    server.clock.advance(1000)
    expect(serverIn(dir).dump()).toEqual({ a: '1', b: '2' })
  })

  test('BGSAVE in a transaction waits for its end', async () => {
    const dir = folderWith()
    await run(serverIn(dir), ['MULTI', 'SET a 1', 'BGSAVE', 'SET b 2', 'EXEC', 'PING'])
    expect(serverIn(dir).dump()).toEqual({ a: '1', b: '2' })
  })

  test('a rewrite waits for the end of a transaction, even if output is taken during it', async () => {
    const dir = folderWith()
    const server = loggingIn(dir)
    await run(server, ['MULTI', 'INCR n', 'BGREWRITEAOF', 'INCR n'])
    server.withDatabase(0, (_, engine) => {
      server.call('EXEC')
      engine.disk!.commit()
    })
    expect(loggingIn(dir).dump()).toEqual({ n: '2' })
  })

  test('a log that has outgrown its base is rewritten, and what a crash left is removed', () => {
    const ended = spawnSync(process.execPath, ['--version']).pid
    const dir = folderWith({ ...logOf(''), [`appendonlydir/temp-${ended}-appendonly.aof.1.base.rdb`]: 'RED' })
    const server = loggingIn(dir, { 'auto-aof-rewrite-min-size': '1kb' })
    for (let i = 0; i < 200; i++) server.call('INCR', 'n')
    expect(Object.keys(filesIn(dir))).toHaveLength(3)
    expect(Object.values(filesIn(dir)).join('').length).toBeLessThan(1300)
    expect(loggingIn(dir).dump()).toEqual({ n: '200' })
  })

  test('history is not replayed, and goes at the next rewrite', () => {
    const files = logOf('')
    const dir = folderWith({
      ...files,
      'appendonlydir/old': SET,
      [MANIFEST]: `file old seq 1 type h\n${files[MANIFEST]}`,
    })
    const server = loggingIn(dir)
    expect(server.dump()).toEqual({})
    server.call('BGREWRITEAOF')
    expect(Object.keys(filesIn(dir))).toHaveLength(3)
  })

  test('parts whose manifest has gone are not overwritten', () => {
    const files = { [BASE]: RDB, [INCREMENT]: SET }
    const dir = folderWith(files)
    loggingIn(dir).call('SET', 'new', '1')
    expect(filesIn(dir)).toMatchObject(files)
  })

  test('a log starts in the present dir', async () => {
    const [first, second] = [folderWith(), folderWith()]
    const server = serverIn(first)
    server.call('INFO')
    server.call('CONFIG', 'SET', 'dir', second, 'appendonly', 'yes')
    server.call('SET', 'k', 'v')
    expect(filesIn(first)).toEqual({})
    expect(loggingIn(second).dump()).toEqual({ k: 'v' })
  })

  test('a server without a dir touches no file', async () => {
    const names = ['openSync', 'existsSync', 'mkdirSync', 'readFileSync', 'writeFileSync', 'renameSync'] as const
    const spies = names.map((name) => jest.spyOn(fs, name))
    const server = new Server({ config: { appendonly: true, save: '1 1' } })
    await run(server, ['SET k v', 'SAVE', 'BGSAVE', 'BGREWRITEAOF', 'DEBUG RELOAD', 'SET k w'])
    server.clock.advance(5000)
    server.reset()
    expect(spies.flatMap((spy) => spy.mock.calls as unknown[])).toEqual([])
    serverIn(folderWith()).call('SAVE')
    expect(fs.renameSync).toHaveBeenCalled()
  })
})

describe('a full disk', () => {
  const noSpace = () => Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' })
  const write = fs.writeFileSync
  /** Each write gets a few bytes in before it fails. */
  const fillDisk = () =>
    jest.spyOn(fs, 'writeFileSync').mockImplementation((file, data) => {
      write(file, Buffer.from(data as Buffer).subarray(0, 5))
      throw noSpace()
    })
  const untilWritable = async (server: Server) => {
    while (/aof_last_write_status:err/.test(server.call('INFO') as string))
      await new Promise((done) => setTimeout(done, 20))
  }

  test('keeps the last snapshot, and stops writes until a save works', async () => {
    const dir = folderWith({ 'dump.rdb': RDB })
    const server = serverIn(dir, { save: '3600 1' })
    const disk = fillDisk()
    expect(() => server.call('SAVE')).toThrow(/^ERR$/)
    await run(server, ['SET k 1', 'BGSAVE'])
    expect(() => server.call('SET', 'k', '2')).toThrow(/^MISCONF Redis is configured to save RDB snapshots/)
    expect(filesIn(dir)).toEqual({ 'dump.rdb': RDB })
    disk.mockRestore()
    server.clock.advance(5000)
    expect(server.call('SET', 'k', '3')).toBe('OK')
    expect(serverIn(dir).call('GET', 'k')).toBe('1')
  })

  test('stops writes to the log, which catches up once there is room', async () => {
    const dir = folderWith()
    const server = loggingIn(dir)
    const disk = fillDisk()
    await run(server, ['INCR n', 'BGREWRITEAOF'])
    expect(() => server.call('INCR', 'n')).toThrow('MISCONF Errors writing to the AOF file: No space left on device')
    expect(server.call('GET', 'n')).toBe('1')
    disk.mockRestore()
    await untilWritable(server)
    server.call('INCR', 'n')
    expect(loggingIn(dir).dump()).toEqual({ n: '2' })
  })

  test('with appendfsync always, a write that failed is not acknowledged', async () => {
    const redis = new Redis({ server: loggingIn(folderWith(), { appendfsync: 'always' }), retryStrategy: () => null })
    await redis.ping()
    fillDisk()
    await expect(redis.set('k', 'v')).rejects.toThrow('Connection is closed')
  })

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('a rewrite whose fsync number %i fails loses no later write', async (failing) => {
    const dir = folderWith()
    const server = loggingIn(dir)
    let calls = 0
    jest.spyOn(fs, 'fsyncSync').mockImplementation(() => {
      if (++calls === failing) throw noSpace()
    })
    await run(server, ['INCR n', 'BGREWRITEAOF'])
    expect(server.call('INFO')).toMatch('aof_last_bgrewrite_status:err')
    await untilWritable(server)
    server.call('INCR', 'n')
    expect(loggingIn(dir).dump()).toEqual({ n: '2' })
  })
})

describe('damaged bytes give an error or data, never a crash', () => {
  const numRuns = Number(process.env.FUZZ_RUNS ?? 300)
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 })), { minLength: 1, maxLength: 3 })

  async function fuzz(original: string, load: (bytes: Buffer, server: Server) => unknown) {
    const survives = fc.asyncProperty(edits, async (changes) => {
      let bytes = Buffer.from(original, 'latin1')
      for (const [position, removed, inserted] of changes) {
        const at = position % bytes.length
        bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + (removed ? inserted.length : 1))])
      }
      const server = new Server()
      try {
        load(bytes, server)
      } catch (thrown) {
        return void expect(thrown).toBeInstanceOf(CorruptData)
      }
      expect(server.call('DEBUG', 'RELOAD')).toBe('OK')
    })
    await fc.assert(survives, { seed: 1, numRuns, unbiased: true, includeErrorInReport: true })
  }

  test('in a snapshot', () =>
    fuzz(RDB.slice(0, -8) + NO_CHECKSUM, (bytes, server) =>
      server.withDatabase(0, (_, engine) => fromRdb(engine, bytes)),
    ))

  test('in a log', () =>
    fuzz(
      REDIS_7['appendonlydir/appendonly.aof.2.incr.aof'].replace(`$9000\r\n${'w'.repeat(9000)}`, '$1\r\nw'),
      (bytes, server) => server.withDatabase(0, (_, engine) => replay(engine, bytes)),
    ))

  test('in a manifest', () => fuzz(REDIS_7[MANIFEST], parseManifest))
})
