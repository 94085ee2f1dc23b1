import fc from 'fast-check'
import { Random } from '../../lib/structures/random'
import { SortedSetValue } from '../../lib/structures/sorted-set'
import type { EncodingLimits } from '../../lib/structures/value'

const limits = () => ({ 'zset-max-listpack-entries': 128, 'zset-max-listpack-value': 64 }) as EncodingLimits

const sorted = (model: Map<string, number>) =>
  [...model]
    .map(([member, score]) => ({ member, score }))
    .sort((a, b) => a.score - b.score || (a.member < b.member ? -1 : 1))

function expectToMatch(zset: SortedSetValue, model: Map<string, number>, random: Random) {
  const entries = sorted(model)
  expect(zset.size).toBe(model.size)
  const rebuilt = SortedSetValue.from(entries, limits())
  rebuilt.isCompact = zset.isCompact
  // A clone's table has no buckets to spare.
  expect(zset.clone(limits()).footprint).toBe(rebuilt.clone(limits()).footprint)
  expect(JSON.stringify(zset.slice(0, zset.size))).toBe(JSON.stringify(entries))
  expect(entries.filter(({ member }, rank) => zset.rank(member) !== rank)).toEqual([])
  for (let probe = 0; probe < 10; probe++) {
    const start = random.below(entries.length)
    const end = start + random.below(150)
    expect(zset.slice(start, end)).toEqual(entries.slice(start, end))
    expect(zset.slice(start, end, true)).toEqual(entries.slice(start, end).reverse())
    const bound = entries[start]?.score ?? 0
    expect(zset.countLeading((_, score) => score < bound)).toBe(entries.filter(({ score }) => score < bound).length)
  }
}

test('agrees with a sorted array as it grows three levels deep and shrinks again', () => {
  const phase = fc.record({
    action: fc.constantFrom('add', 'add', 'append', 'prepend', 'delete', 'extract'),
    count: fc.constantFrom(1, 70, 500, 6000),
  })
  const agrees = fc.property(
    fc.integer(),
    fc.constantFrom(1, 10, 1e6),
    fc.array(phase, { minLength: 4, maxLength: 8 }),
    (seed, distinctScores, phases) => {
      const random = new Random(seed)
      const zset = new SortedSetValue(limits())
      const model = new Map<string, number>()
      let edge = 1e6
      for (const { action, count } of phases) {
        if (action === 'extract') {
          const start = random.below(model.size)
          const expected = sorted(model).slice(start, start + count)
          expect(JSON.stringify(zset.extract(start, start + count))).toBe(JSON.stringify(expected))
          for (const { member } of expected) model.delete(member)
        }
        for (let i = 0; action !== 'extract' && i < count; i++) {
          const member = String(random.below(8000))
          const score = action === 'add' ? random.below(distinctScores) / 4 : action === 'append' ? ++edge : -++edge
          const isNew = !model.has(member)
          if (action === 'delete') model.delete(member)
          else model.set(member, score)
          if ((action === 'delete' ? !zset.delete(member) : zset.set(member, score)) !== isNew) return false
        }
        expectToMatch(zset, model, random)
      }
      zset.extract(0, zset.size, true)
      expectToMatch(zset, new Map(), random)
      return true
    },
  )
  fc.assert(agrees, { numRuns: 25 })
}, 30_000)

test('a clone keeps the encoding and shares nothing', () => {
  const zset = new SortedSetValue(limits())
  zset.expect(129)
  zset.set('a', -0)
  const copy = zset.clone(limits())
  const { footprint } = zset
  zset.set('a', 2)
  zset.set('b', 3)
  expect([copy.encoding, copy.footprint, copy.at(0)]).toEqual(['skiplist', footprint, { member: 'a', score: -0 }])
})

test.each([
  ['zset-max-listpack-entries', 1],
  ['zset-max-listpack-value', 1],
])('leaves the listpack for good once past the live %s', (name, limit) => {
  const live = limits()
  const zset = new SortedSetValue(live)
  zset.set('a', 1)
  Object.assign(live, { [name]: limit })
  zset.set('a', 2)
  expect(zset.encoding).toBe('listpack')
  zset.set('bb', 1)
  zset.delete('bb')
  expect(zset.encoding).toBe('skiplist')
})
