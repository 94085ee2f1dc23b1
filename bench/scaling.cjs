// The server's own time for an operation, from INFO commandstats, at two sizes of the data.
const { median } = require('./timing.cjs')

const SIZES = [100_000, 1_000_000]
const BATCH = 1000
const SAMPLES = 20_000
/** One garbage collection can outweigh a whole pass. */
const PASSES = 5

const range = (from, make) => Array.from({ length: BATCH }, (_, i) => make(from + i))

/** For each kind of data: the commands that add a batch, and one sample at a scattered position. */
const KINDS = {
  'SET with a TTL, GET': {
    fill: (from) => [
      [
        'eval',
        `for i = ARGV[1], ARGV[1] + ${BATCH - 1} do redis.call('set', 'k' .. i, 1, 'ex', 10000 + i % 997) end`,
        0,
        from,
      ],
    ],
    sample: (at) => [
      ['set', `k${at}`, 2, 'ex', 10_000 + (at % 991)],
      ['get', `k${at + 1}`],
    ],
    scans: true,
  },
  'HSET, HGET': {
    fill: (from) => [['hset', 'k', ...range(from, (i) => [`f${i}`, 1]).flat()]],
    sample: (at) => [
      ['hset', 'k', `f${at}`, 2],
      ['hget', 'k', `f${at + 1}`],
    ],
  },
  'LPUSH, RPOP': {
    fill: (from) => [['rpush', 'k', ...range(from, String)]],
    sample: (at) => [
      ['lpush', 'k', at],
      ['rpop', 'k'],
    ],
  },
  'SREM, SADD': {
    fill: (from) => [['sadd', 'k', ...range(from, (i) => `m${i}`)]],
    sample: (at) => [
      ['srem', 'k', `m${at}`],
      ['sadd', 'k', `m${at}`],
    ],
  },
  'ZADD, ZRANK': {
    fill: (from) => [['zadd', 'k', ...range(from, (i) => [i, `m${i}`]).flat()]],
    sample: (at) => [
      ['zadd', 'k', (at * 31) % 99_991, `m${at}`],
      ['zrank', 'k', `m${at + 1}`],
    ],
  },
  'XADD, XRANGE': {
    fill: (from) => [
      ['eval', `for i = ARGV[1], ARGV[1] + ${BATCH - 1} do redis.call('xadd', 'k', i + 1, 'f', 1) end`, 0, from],
    ],
    sample: (at) => [
      ['xadd', 'k', '*', 'f', 1],
      ['xrange', 'k', at, '+', 'count', 1],
    ],
  },
  'SETBIT, GETBIT': {
    fill: (from) => [['setbit', 'k', from + BATCH, 1]],
    sample: (at) => [
      ['setbit', 'k', at, 1],
      ['getbit', 'k', at + 1],
    ],
  },
}

async function serverMicroseconds(redis, work) {
  await redis.config('RESETSTAT')
  await work()
  const lines = (await redis.info('commandstats')).matchAll(/^cmdstat_(?!config).*?usec=(\d+)/gm)
  return [...lines].reduce((sum, [, microseconds]) => sum + Number(microseconds), 0)
}

async function sampleAll(redis, sample, size) {
  for (let from = 0; from < SAMPLES; from += BATCH)
    await redis.pipeline(range(from, (i) => sample((i * 7919) % size)).flat()).exec()
}

async function scanAll(redis) {
  for (let [cursor] = await redis.scan(0, 'COUNT', 100); cursor !== '0';)
    [cursor] = await redis.scan(cursor, 'COUNT', 100)
}

/** Microseconds for each sample, or for each key of a scan, by kind and size. */
module.exports = async function scaling(redis) {
  const results = {}
  for (const [kind, { fill, sample, scans }] of Object.entries(KINDS)) {
    for (const size of SIZES) {
      await redis.flushall()
      for (let from = 0; from < size; from += BATCH) await redis.pipeline(fill(from)).exec()
      const passes = []
      while (passes.length < PASSES) passes.push(await serverMicroseconds(redis, () => sampleAll(redis, sample, size)))
      ;(results[kind] ??= []).push(median(passes) / SAMPLES)
      if (scans)
        (results['a full SCAN, a key'] ??= []).push((await serverMicroseconds(redis, () => scanAll(redis))) / size)
    }
  }
  await redis.flushall()
  return results
}
