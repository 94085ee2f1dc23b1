import fc from 'fast-check'
import { Reference } from '../harness/reference'
import { SAMPLES } from '../harness/samples'
import { connectToNewDouble, connectToReference, Scenario } from '../harness/scenario'

type Line = string | (string | number)[]

const text = fc.oneof(
  fc.bigInt(-(2n ** 64n), 2n ** 64n).map(String),
  fc.integer({ min: -5000, max: 5000 }).map(String),
  fc.string(),
)
// The lengths at which a listpack changes its header or trailer.
const longText = fc.constantFrom(63, 64, 125, 126, 4095, 4096, 16377, 16378, 16379).map((n) => 'x'.repeat(n))
const items = fc.oneof(
  fc.array(text, { minLength: 1 }),
  fc.array(fc.oneof(text, longText), { minLength: 1 }),
  fc.array(text, { minLength: 600, maxLength: 700 }),
  fc.array(fc.integer().map(String), { minLength: 1 }),
)
const scripts = fc
  .tuple(items, fc.nat(4), fc.double({ noNaN: true, min: 1e-300, max: 1e300 }))
  .map(([words, kind, score]) => {
    const pairs = words.flatMap((word) => [word, word])
    const writes: Line[][] = [
      [['RPUSH', 'k', ...words]],
      [['SADD', 'k', ...words]],
      [['ZADD', 'k', ...words.flatMap((word, index) => [score / (index + 1), word])]],
      [['HSET', 'k', ...pairs]],
      [
        ['HSET', 'k', ...pairs],
        ...words.slice(0, 5).map((word, i) => ['HPEXPIREAT', 'k', 4e12 - (i >> 1), 'FIELDS', 1, word]),
      ],
    ]
    return writes[kind]
  })

async function contentsOf({ redis }: Scenario, key: string): Promise<unknown> {
  const type = await redis.type(key)
  if (type === 'string') return redis.getBuffer(key)
  if (type === 'list') return redis.lrange(key, 0, -1)
  if (type === 'set') return (await redis.smembers(key)).sort()
  if (type === 'zset') return redis.call('ZRANGE', key, 0, -1, 'WITHSCORES')
  const fields = (await redis.hkeys(key)).sort()
  return [
    fields,
    await redis.hmget(key, ...fields),
    await redis.call('HPEXPIRETIME', key, 'FIELDS', fields.length, ...fields),
  ]
}

/** Builds the value on both servers, and has each restore the other's payload. */
async function exchange(reference: Reference, lines: Line[]): Promise<void> {
  await reference.reset()
  await Scenario.play(connectToReference(reference.url), (real) =>
    Scenario.play(connectToNewDouble(), async (double) => {
      await real.redis.config('SET', 'sanitize-dump-payload', 'yes')
      for (const line of lines)
        for (const t of [real, double]) expect(await t.main.quietly(line)).not.toHaveProperty('stack')
      const expected = await contentsOf(real, 'k')
      const payloads = [await real.redis.dumpBuffer('k'), await double.redis.dumpBuffer('k')]
      for (const payload of payloads) {
        for (const t of [real, double]) {
          await t.redis.restore('copy', 0, payload!, 'REPLACE')
          expect(await contentsOf(t, 'copy')).toEqual(expected)
        }
        expect(await double.redis.object('ENCODING', 'copy')).toBe(await real.redis.object('ENCODING', 'copy'))
      }
    }),
  )
}

test('payloads pass both ways between the double and Redis', async () => {
  const reference = await Reference.start()
  try {
    await fc.assert(
      fc.asyncProperty(scripts, (lines) => exchange(reference, lines)),
      {
        examples: Object.values(SAMPLES).map((lines) => [lines]),
        seed: Number(process.env.COMPAT_SEED ?? 1),
        numRuns: 120,
        endOnFailure: true,
        includeErrorInReport: true,
      },
    )
  } finally {
    await reference.stop()
  }
}, 120_000)
