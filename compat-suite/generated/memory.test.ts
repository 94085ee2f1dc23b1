import fc from 'fast-check'
import { build, type Command, settledUsage, times, TOLERANCE } from '../harness/memory'
import { Reference } from '../harness/reference'
import { connectToNewDouble, connectToReference, Scenario } from '../harness/scenario'

const SEED = Number(process.env.COMPAT_SEED ?? 1)
const VALUES_PER_KIND = Number(process.env.COMPAT_COMMANDS ?? 2000) / 50

/** From 1 to `max`, with each order of magnitude as likely as the next. */
const upTo = (max: number) => fc.integer({ min: 0, max: 1000 }).map((share) => Math.round(max ** (share / 1000)))

/** Different strings: integers of some width, text of one length, or text of many lengths. */
const words = (maxLength: number) =>
  fc
    .tuple(upTo(2000), fc.constantFrom('integers', 'even', 'uneven'), upTo(1e15), upTo(maxLength))
    .map(([count, style, first, length]) =>
      times(Math.min(count, Math.ceil(1e6 / length)), (i) => {
        if (style === 'integers') return String(first + i)
        return `w${i}`.padEnd(style === 'even' ? length : (i * 7919) % length, 'x')
      }),
    )

/** The share of a collection that is removed again. */
const share = fc.constantFrom(0, 0, 0.3, 0.6, 0.95)
const firstOf = <T>(items: T[], part: number) => items.slice(0, Math.floor(items.length * part))

const hashes = fc.tuple(words(100), words(200), share).map(([fields, values, removed]) => ({
  fields,
  commands: [
    ...fields.map((field, i) => ['HSET', 'k', field, values[i % values.length]]),
    ...firstOf(fields, removed).map((field) => ['HDEL', 'k', field]),
  ],
}))

const streams = fc
  .tuple(words(300), upTo(100_000), upTo(300), fc.boolean(), share)
  .map(([values, gap, perMillisecond, namesVary, removed]) => {
    const ids = values.map((_, i) => `${1.7e12 + gap * Math.floor(i / perMillisecond)}-${i % perMillisecond}`)
    const commands: Command[] = values.map((value, i) => ['XADD', 'k', ids[i], namesVary ? `f${i % 3}` : 'f', value])
    commands.push(['XTRIM', 'k', 'MAXLEN', ids.length - firstOf(ids, removed).length])
    return { ids, commands }
  })

/** Each gives the commands that make a value at the key `k`. */
const KINDS: Record<string, fc.Arbitrary<Command[]>> = {
  strings: fc
    .oneof(
      upTo(1e15),
      upTo(100).map((n) => 'x'.repeat(n - 1)),
      upTo(300_000).map((n) => 'x'.repeat(n)),
    )
    .map((value) => [['SET', 'k', value]]),
  'edited strings': fc
    .array(fc.tuple(fc.boolean(), upTo(20_000), upTo(2_000_000)), { minLength: 1 })
    .map((edits) =>
      edits.map(([appends, length, offset]) =>
        appends ? ['APPEND', 'k', 'x'.repeat(length)] : ['SETRANGE', 'k', offset, 'x'.repeat(length)],
      ),
    ),
  bitmaps: fc.array(upTo(30_000_000), { minLength: 1 }).map((bits) => bits.map((bit) => ['SETBIT', 'k', bit, 1])),
  HyperLogLogs: fc.tuple(upTo(5000), fc.boolean()).map(([count, isMerged]) => {
    const adds = times(count, (i) => ['PFADD', isMerged ? 'source' : 'k', i])
    return isMerged ? [...adds, ['PFMERGE', 'k', 'source']] : adds
  }),
  lists: fc
    .tuple(words(20_000), share, fc.constantFrom(-2, -2, -2, -1, -5, 5, 128))
    .map(([elements, removed, nodeSize]) => [
      ['CONFIG', 'SET', 'list-max-listpack-size', nodeSize],
      ...elements.map((element) => ['RPUSH', 'k', element]),
      ['LPOP', 'k', firstOf(elements, removed).length],
    ]),
  'lists edited in the middle': fc
    .tuple(words(20_000), fc.array(fc.tuple(fc.nat(4), fc.nat(), upTo(12_000)), { maxLength: 40, size: 'max' }))
    .map(([elements, edits]) => [
      ['LPUSH', 'k', 'kept', ...elements],
      ...edits.map(([kind, at, length]) => {
        const [pivot, element] = [elements[at % elements.length], 'y'.repeat(length)]
        if (kind === 0) return ['LREM', 'k', at % 2 === 0 ? 1 : -1, pivot]
        if (kind === 1) return ['LSET', 'k', at % Math.max(elements.length - edits.length, 1), element]
        return kind === 2 ? ['LPUSH', 'k', element] : ['LINSERT', 'k', kind === 3 ? 'BEFORE' : 'AFTER', pivot, element]
      }),
    ]),
  sets: fc
    .tuple(words(200), share)
    .map(([members, removed]) => [
      ...members.map((member) => ['SADD', 'k', member]),
      ...firstOf(members, removed).map((member) => ['SREM', 'k', member]),
    ]),
  'sorted sets': fc
    .tuple(words(200), fc.constantFrom(1, 0.5, 1 / 7, 1.7e12, 1e-9, 1e30), share)
    .map(([members, step, removed]) => [
      ...members.map((member, i) => ['ZADD', 'k', i * step, member]),
      ...firstOf(members, removed).map((member) => ['ZREM', 'k', member]),
    ]),
  hashes: hashes.map(({ commands }) => commands),
  'hashes with TTLs': fc
    .tuple(hashes, fc.constantFrom(0.5, 1), share)
    .map(([{ fields, commands }, expiring, persisted]) => [
      ...commands,
      ...firstOf([...fields].reverse(), expiring).map((field) => ['HEXPIRE', 'k', 1000, 'FIELDS', 1, field]),
      ...firstOf(fields, persisted).map((field) => ['HPERSIST', 'k', 'FIELDS', 1, field]),
    ]),
  streams: streams.map(({ commands }) => commands),
  'streams with groups': fc
    .tuple(streams, upTo(3), upTo(20), upTo(200), share)
    .map(([{ ids, commands }, groups, consumers, batch, acknowledged]) => [
      ...commands,
      ...times(groups + 1, (group) => [
        ['XGROUP', 'CREATE', 'k', group, 0],
        ...times(60, (i) => ['XREADGROUP', 'GROUP', group, `c${i % consumers}`, 'COUNT', batch, 'STREAMS', 'k', '>']),
        ['XACK', 'k', group, '0-1', ...ids.filter((_, i) => (i * 0.618) % 1 < acknowledged)],
        ['XAUTOCLAIM', 'k', group, 'c0', 0, 0, 'COUNT', batch],
        ['XGROUP', 'DELCONSUMER', 'k', group, 'c1'],
      ]).flat(),
      ['XGROUP', 'DESTROY', 'k', 0],
    ]),
}

/** The size of the value as it was built, of a copy, and of what a snapshot gives back. */
async function measure(t: Scenario, commands: Command[]) {
  await build(t, [...commands, ['COPY', 'k', 'a:copy:with:a:longer:name']])
  const encoding = await t.redis.object('ENCODING', 'k')
  const sizes = [await settledUsage(t, 'k'), await settledUsage(t, 'a:copy:with:a:longer:name')]
  await t.redis.restore('restored', 0, (await t.redis.dumpBuffer('k'))!)
  return { encoding, sizes: [...sizes, await settledUsage(t, 'restored')] }
}

let reference: Reference
beforeAll(async () => void (reference = await Reference.start()), 120_000)
afterAll(() => reference.stop())

test.each(Object.keys(KINDS))(
  'MEMORY USAGE is close to that of Redis: %s',
  async (kind) => {
    const misses: string[] = []
    for (const commands of fc.sample(KINDS[kind], { seed: SEED, numRuns: VALUES_PER_KIND, unbiased: true })) {
      await reference.reset()
      await Scenario.play(connectToReference(reference.url), (real) =>
        Scenario.play(connectToNewDouble(), async (double) => {
          const [expected, actual] = [await measure(real, commands), await measure(double, commands)]
          const errors = expected.sizes.map((size, i) => Math.abs(actual.sizes[i] - size) / size)
          if (errors.every((error) => error <= TOLERANCE)) return
          const [first, last] = [commands[0], commands.at(-1)!].map((command) => command.join(' ').slice(0, 50))
          const made = `${commands.length} commands, from ${first} to ${last}`
          misses.push(`${expected.encoding}: ${actual.sizes} for Redis's ${expected.sizes}, after ${made}`)
        }),
      )
    }
    expect(misses).toEqual([])
  },
  120_000 + VALUES_PER_KIND * 1000,
)
