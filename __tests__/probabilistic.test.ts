import {
  numbered,
  PROBABILISTIC_DATA,
  PROBABILISTIC_KEYS,
  PROBABILISTIC_QUERIES,
} from '../compat-suite/harness/probabilistic'
import { Server } from '../lib'
import { Savepoint } from '../lib/controls/savepoint'
import { Random } from '../lib/structures/random'

const runAll = (server: Server, commands: typeof PROBABILISTIC_DATA) =>
  commands.map(([name, ...args]) => server.call(name, ...args))

function filled(options = {}) {
  const server = new Server(options)
  runAll(server, PROBABILISTIC_DATA)
  return server
}

const shareOfOnes = (replies: unknown) => (replies as number[]).filter(Boolean).length / (replies as number[]).length

/** Items whose frequency falls with their number, and how often each came. */
function skewedStream(length: number) {
  const random = new Random(1)
  const stream = Array.from({ length }, () => `item${Math.floor(2000 ** random.fraction())}`)
  const counts = new Map<string, number>()
  for (const item of stream) counts.set(item, (counts.get(item) ?? 0) + 1)
  return { stream, counts }
}

describe('the promised errors', () => {
  const [members, others] = [numbered('in', 2000), numbered('out', 20_000)]

  test('a Bloom filter misses nothing and keeps to its error rate', () => {
    const server = new Server()
    server.call('BF.INSERT', 'b', 'CAPACITY', 2000, 'ERROR', 0.01, 'ITEMS', ...members)
    expect(shareOfOnes(server.call('BF.MEXISTS', 'b', ...members))).toBe(1)
    expect(shareOfOnes(server.call('BF.MEXISTS', 'b', ...others))).toBeLessThan(0.01)
  })

  test('a cuckoo filter misses nothing, and errs by at most twice its bucket size in 255', () => {
    const server = new Server()
    server.call('CF.INSERT', 'c', 'CAPACITY', 4096, 'ITEMS', ...members)
    expect(shareOfOnes(server.call('CF.MEXISTS', 'c', ...members))).toBe(1)
    expect(shareOfOnes(server.call('CF.MEXISTS', 'c', ...others))).toBeLessThan(4 / 255)
  })

  test('a count-min sketch never counts too few, and seldom many too many', () => {
    const { stream, counts } = skewedStream(20_000)
    const server = new Server()
    server.call('CMS.INITBYPROB', 'm', 0.005, 0.01)
    server.call('CMS.INCRBY', 'm', ...[...counts].flat())
    const estimates = server.call('CMS.QUERY', 'm', ...counts.keys()) as number[]
    const excesses = [...counts.values()].map((count, i) => estimates[i] - count)
    expect(Math.min(...excesses)).toBeGreaterThanOrEqual(0)
    expect(shareOfOnes(excesses.map((excess) => excess > 0.005 * stream.length))).toBeLessThanOrEqual(0.01)
  })

  test('top-k finds the most frequent items, and never counts too many', () => {
    const { stream, counts } = skewedStream(20_000)
    const server = new Server()
    server.call('TOPK.RESERVE', 't', 10, 100, 5, 0.9)
    server.call('TOPK.ADD', 't', ...stream)
    const top = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 10)
    expect((server.call('TOPK.LIST', 't') as string[]).sort()).toEqual(top.map(([item]) => item).sort())
    for (const [item, count] of top) {
      const [estimate] = server.call('TOPK.COUNT', 't', item) as number[]
      expect(estimate).toBeLessThanOrEqual(count)
      expect(estimate).toBeGreaterThan(0.9 * count)
    }
  })

  test('a count in top-k decays with the chance of decay ** count', () => {
    const server = new Server()
    server.call('TOPK.RESERVE', 't', 1, 1, 1, 0.3)
    // Each newcomer meets a count of 1, and so takes the bucket three times in ten.
    expect(shareOfOnes(server.call('TOPK.ADD', 't', ...others))).toBeCloseTo(0.3, 1.7)
  })

  test('merged t-digests of repeated values are within 1% in rank, and closer at the ends', () => {
    const random = new Random(1)
    const values = Array.from({ length: 20_000 }, () => Math.round(-1000 * Math.log(1 - random.fraction())))
    const server = new Server()
    for (const [i, key] of ['a', 'b'].entries()) {
      server.call('TDIGEST.CREATE', key)
      server.call('TDIGEST.ADD', key, ...values.slice(i * 10_000, (i + 1) * 10_000))
    }
    server.call('TDIGEST.MERGE', 'd', 2, 'a', 'b')
    for (const share of [0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999]) {
      const [estimate] = server.call('TDIGEST.QUANTILE', 'd', share) as unknown[]
      const found = shareOfOnes(values.map((value) => value < Number(estimate)))
      expect(Math.abs(found - share)).toBeLessThan(Math.min(share, 1 - share) < 0.05 ? 0.002 : 0.01)
    }
  })
})

describe('stored values', () => {
  test.each(['8.0', '6.2'])('load takes what dump gives, through JSON, on %s', (version) => {
    const [from, to] = [filled(), new Server({ version: version as '8.0', modules: ['bloom'] })]
    const data = JSON.parse(JSON.stringify(from.dump()))
    for (const key of PROBABILISTIC_KEYS) expect(data[key]).toEqual({ [`$${key}`]: { state: expect.any(String) } })
    to.load(data)
    expect(to.dump()).toEqual(data)
    expect(to.call('DEBUG', 'DIGEST')).toBe(from.call('DEBUG', 'DIGEST'))
  })

  test('top-k goes on in the same way after a reload, whatever the seed of the server', () => {
    const [kept, reloaded] = [filled({ seed: 1 }), filled({ seed: 2 })]
    reloaded.call('DEBUG', 'RELOAD')
    for (const server of [kept, reloaded]) server.call('TOPK.ADD', 'topk', ...skewedStream(500).stream)
    expect(runAll(reloaded, PROBABILISTIC_QUERIES)).toEqual(runAll(kept, PROBABILISTIC_QUERIES))
  })

  test('a lone observation survives a reload', () => {
    const server = new Server()
    server.call('TDIGEST.CREATE', 'd')
    server.call('TDIGEST.ADD', 'd', 7)
    const before = server.call('TDIGEST.INFO', 'd')
    server.call('DEBUG', 'RELOAD')
    expect(server.call('TDIGEST.INFO', 'd')).toEqual(before)
    server.call('TDIGEST.ADD', 'd', 9)
    expect(Number(server.call('TDIGEST.TRIMMED_MEAN', 'd', 0, 1))).toBe(8)
  })

  test('a tag with any other content is a field of a hash', () => {
    const server = new Server()
    server.load({ a: { $bloom: 'text' }, b: { $topk: { $base64: 'AA==' } } })
    expect([server.call('TYPE', 'a'), server.call('TYPE', 'b')]).toEqual(['hash', 'hash'])
  })

  test('a damaged state loads as a value that answers, or is refused before anything is written', () => {
    const data = filled().dump() as Record<string, Record<string, { state: string }>>
    const server = new Server()
    const random = new Random(1)
    let refused = 0
    for (const key of PROBABILISTIC_KEYS) {
      const queries = PROBABILISTIC_QUERIES.filter((query) => query[1] === key).map((query) => query.slice(0, 8))
      for (let at = 0; at < 100; at++) {
        const bytes = Buffer.from(data[key][`$${key}`].state, 'base64')
        bytes[at] ^= 1 + random.below(255)
        server.call('FLUSHALL')
        try {
          server.load({ first: 1, [key]: { [`$${key}`]: { state: bytes.toString('base64') } } as never })
        } catch (thrown) {
          expect((thrown as Error).message).toContain(`what dump() gives for a $${key}`)
          expect(server.dump()).toEqual({})
          refused++
          continue
        }
        expect(() => runAll(server, queries as typeof PROBABILISTIC_DATA)).not.toThrow()
      }
    }
    expect(refused).toBeGreaterThan(100)
  })
})

test('a rollback undoes what CF.COMPACT and the queries of a t-digest change', () => {
  const server = filled()
  const state = () => [server.call('CF.DEBUG', 'cuckoo'), server.call('TDIGEST.INFO', 'tdigest')]
  const before = state()
  const savepoint = new Savepoint()
  try {
    server.call('CF.COMPACT', 'cuckoo')
    server.call('TDIGEST.QUANTILE', 'tdigest', 0.5)
    state().forEach((each, i) => expect(each).not.toEqual(before[i]))
    savepoint.rollBack()
    expect(state()).toEqual(before)
  } finally {
    savepoint.release()
  }
})

test('a fine t-digest sorts two ascending runs, the worst order for its quicksort', () => {
  const server = new Server()
  const run = Array.from({ length: 20_000 }, (_, i) => i)
  server.call('TDIGEST.CREATE', 'd', 'COMPRESSION', 1_000_000)
  for (let i = 0; i < 2; i++) server.call('TDIGEST.ADD', 'd', ...run)
  expect(server.call('TDIGEST.RANK', 'd', 0, 5000, 19_999)).toEqual([1, 10_001, 39_999])
})

test('a size that does not fit in memory gets an error, and leaves no key', () => {
  const server = new Server()
  expect(() => server.call('BF.RESERVE', 'k', 1e-100, 2 ** 30)).toThrow('OOM ioredis-double')
  expect(() => server.call('CMS.INITBYDIM', 'k', 2 ** 32, 10)).toThrow('OOM ioredis-double')
  expect(() => server.call('TOPK.RESERVE', 'k', 2 ** 32 - 1)).toThrow('OOM ioredis-double')
  expect(server.dump()).toEqual({})
})

test('TOPK.INCRBY ends its reply at a bad increment', () => {
  const server = new Server()
  server.call('TOPK.RESERVE', 't', 3)
  const script = "local got = redis.call('TOPK.INCRBY', 't', 'a', 1, 'b', 'x', 'c', 1) return {#got, got[2].err}"
  expect(server.call('EVAL', script, 0)).toEqual([2, expect.stringContaining('increment must be an integer')])
  expect(server.call('TOPK.LIST', 't')).toEqual(['a'])
})
