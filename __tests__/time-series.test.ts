import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Server } from '../lib'
import { ServerCluster } from '../lib/controls/server-cluster'
import { crc64 } from '../lib/rdb/crc64'

const run = (server, script) =>
  script
    .split('\n')
    .map((line) => server.call(...line.trim().split(' ')))
    .at(-1)

/** The bucket from 10 is open, and holds a sample that only the rule still knows of. */
function withRule(server = new Server()) {
  run(
    server,
    `TS.CREATE raw RETENTION 3 LABELS kind raw
     TS.CREATE sums LABELS kind sums
     TS.CREATERULE raw sums AGGREGATION sum 10
     TS.MADD raw 1 1 raw 11 2 raw 18 4`,
  )
  return server
}

function expectRuleToGoOn(server) {
  expect(run(server, 'TS.ADD raw 21 8\nTS.RANGE sums - +')).toEqual([
    [0, '1'],
    [10, '6'],
  ])
}

describe('a rule and its open bucket', () => {
  let dir
  beforeEach(() => void (dir = mkdtempSync(join(tmpdir(), 'time-series-'))))
  afterEach(() => rmSync(dir, { recursive: true }))

  test.each(['TS.ADD raw 35 100', 'TS.DEL raw 20 30', 'RENAME sums other', 'RENAME raw other', 'DEL sums', 'FLUSHALL'])(
    'come back when %s is rolled back',
    (command) => {
      const server = withRule()
      const [before, saved] = [server.dump(), server.save()]
      run(server, command)
      saved.restore()()
      expect(server.dump()).toEqual(before)
      expect(run(server, 'TS.QUERYINDEX kind=(raw,sums)')).toEqual(['raw', 'sums'])
      expectRuleToGoOn(server)
    },
  )

  test('survive a snapshot', () => {
    const server = withRule()
    const snapshot = server.snapshot()
    run(server, 'TS.ADD raw 19 100')
    server.restore(snapshot)
    expectRuleToGoOn(server)
  })

  test('survive an RDB file, and go on from there to a replica', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {})
    withRule().saveRdb(join(dir, 'dump.rdb'))
    warn.mockRestore()
    const { primaries, replicas } = new ServerCluster([{ host: '127.0.0.1', port: 7000 }], { primaries: 1 })
    primaries[0].loadRdb(join(dir, 'dump.rdb'))
    expectRuleToGoOn(primaries[0])
    expect(replicas[0].dump()).toEqual(primaries[0].dump())
  })

  test('are replayed from the log, with the times that the clock gave', () => {
    const config = { dir, appendonly: 'yes', save: '' }
    const server = withRule(new Server({ config }))
    run(server, 'TS.ADD a * 1\nTS.INCRBY b 2 LABELS x 1\nTS.CREATE c\nTS.MADD c * 3')
    const before = server.dump()
    server.stop()
    jest.useFakeTimers({ now: Date.now() + 60_000 })
    const restarted = new Server({ config })
    jest.useRealTimers()
    expect(restarted.dump()).toEqual(before)
    expectRuleToGoOn(restarted)
    restarted.stop()
  })
})

test('* is the time of a faked clock', () => {
  jest.useFakeTimers({ now: 5000 })
  const server = new Server()
  const times = [run(server, 'TS.ADD a * 1'), jest.advanceTimersByTime(250) ?? run(server, 'TS.INCRBY a 1')]
  jest.useRealTimers()
  expect(times).toEqual([5000, 5250])
})

test("a cluster's node answers for all shards once it is refreshed", () => {
  const cluster = new ServerCluster([{ host: '127.0.0.1', port: 7000 }])
  for (const key of ['a', 'b']) run(cluster.serverFor(key), `TS.ADD ${key} 1 2 LABELS x 1`)
  const node = cluster.serverFor('b')
  expect(run(node, 'TS.QUERYINDEX x=1')).toEqual(['b'])
  expect(run(node, 'TIMESERIES.REFRESHCLUSTER\nTS.QUERYINDEX x=1')).toEqual(['a', 'b'])
  expect(run(node, 'TS.MRANGE - + FILTER x=1 GROUPBY x REDUCE sum')).toEqual([['x=1', [], [[1, '4']]]])
  expect(() => node.call('EVAL', "return redis.call('TS.QUERYINDEX', 'x=1')", 0)).toThrow('Can not run multi sharded')
})

describe("where the module's answer is at fault", () => {
  test('empty buckets in reverse are those of the forward range', () => {
    const server = new Server()
    run(server, 'TS.CREATE a\nTS.MADD a 1 1 a 5 3 a 32 7 a 38 2 a 61 9 a 90 4')
    for (const aggregator of ['var.p', 'twa']) {
      const query = `a 12 85 AGGREGATION ${aggregator} 10 EMPTY`
      expect(run(server, `TS.REVRANGE ${query}`)).toEqual(run(server, `TS.RANGE ${query}`).reverse())
    }
  })

  test('TS.GET gives a bucket that a late sample has filled', () => {
    const script =
      'TS.CREATE a\nTS.CREATE b\nTS.CREATERULE a b AGGREGATION sum 10\nTS.MADD a 1 1 a 51 1 a 31 5\nTS.GET b'
    expect(run(new Server(), script)).toEqual([30, '5'])
  })

  test('a series that RENAME has replaced is not found by its labels', () => {
    expect(run(new Server(), 'TS.CREATE a LABELS x 1\nTS.CREATE b\nRENAME b a\nTS.QUERYINDEX x=1')).toEqual([])
  })

  test('TS.INCRBY refuses a negative time', () => {
    expect(() => run(new Server(), 'TS.INCRBY a 1 TIMESTAMP -1')).toThrow('invalid timestamp')
  })
})

describe('load and dump', () => {
  const rules = [{ destination: 'sums', aggregator: 'sum', bucketDuration: 10, alignTimestamp: 1 }]
  const data = {
    raw: { $timeseries: { samples: [[1, 2]], rules } },
    sums: { $timeseries: { samples: [], source: 'raw' } },
    odd: {
      $timeseries: {
        samples: [
          [0, '-0'],
          ['9007199254740993', 'Infinity'],
        ],
        labels: { room: 'é' },
        encoding: 'uncompressed',
        chunkSize: 48,
        duplicatePolicy: 'last',
        ignoreMaxTimeDiff: 2,
        ignoreMaxValDiff: 0.5,
        retention: '9007199254740995',
      },
    },
  }

  test.each([{}, { version: '6.0', modules: ['timeseries'] }])('give the same data on %j', (options) => {
    const server = new Server(options as never)
    server.load(JSON.parse(JSON.stringify(data)))
    expect(server.dump()).toEqual(data)
  })

  test('rules work, and follow a key prefix', () => {
    const server = new Server()
    server.load(data as never, { keyPrefix: 'p:' })
    expect(run(server, 'TS.MADD p:raw 5 3 p:raw 11 1\nTS.GET p:sums')).toEqual([1, '5'])
  })

  test.each([
    [{ sample: [] }, 'one of samples'],
    [{ samples: [[1]] }, 'a timestamp and a value'],
    [{ samples: [[1.5, 1]] }, 'an integer'],
    [{ samples: Array(2).fill([1, 1]) }, 'later than'],
    [{ labels: { a: 'b,c' } }, 'no comma'],
    [{ chunkSize: 50 }, 'multiple of 8'],
    [{ rules: [{ ...rules[0], bucketDuration: 0 }] }, '1 or more'],
  ])('%j is refused, and nothing is written', (content, complaint) => {
    const server = new Server()
    expect(() => server.load({ first: 'x', k: { $timeseries: content } } as never)).toThrow(complaint)
    expect(server.dump()).toEqual({})
  })

  test.each([['text'], [{ $base64: 'AA' }], [{ $value: 'x', $ttl: 1000 }]])('%j is the field of a hash', (field) => {
    const server = new Server()
    server.load({ k: { $timeseries: field } } as never)
    expect(server.call('HKEYS', 'k')).toEqual(['$timeseries'])
  })
})

test('the first version of the encoding is read', () => {
  const server = new Server()
  server.call(
    'RESTORE',
    'k',
    0,
    Buffer.from(
      'B4F1uVJ6uJ6wAQIDAlAAAgEFBWJsb2NrAgAEAAAAAAAAAAACAQUEa2luZAUDcmF3AgECUAAFIAEAAAAAAAAAAAAAAAAA8D8SAAAAAAAAAAAAAAAAABBAAgACAAAMAF4LUIpKoPHa',
      'base64',
    ),
  )
  expect(server.dump()).toEqual({ k: { $timeseries: { samples: [[18, 4]], retention: 3, labels: { kind: 'raw' } } } })
})

test('a payload with any byte changed is refused, or gives a series that works', () => {
  const server = withRule()
  const payload = server.callBuffer('DUMP', 'raw') as Buffer
  for (let i = 10; i < payload.length - 10; i++) {
    const changed = Buffer.from(payload)
    changed[i] ^= 0xc1
    crc64(changed.subarray(0, -8)).copy(changed, changed.length - 8)
    let outcome
    try {
      server.call('RESTORE', 'k', 0, changed, 'REPLACE')
      outcome = run(server, 'TS.RANGE k - + AGGREGATION avg 5\nTS.INFO k DEBUG\nTS.DEL k - +\nTS.ALTER k')
    } catch (error) {
      outcome = (error as Error).message
    }
    expect(['OK', 'ERR Bad data format']).toContain(outcome)
  }
})
