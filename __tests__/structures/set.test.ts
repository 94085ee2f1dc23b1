import fc from 'fast-check'
import { Config } from '../../lib/engine/config/config'
import { redis8 } from '../../lib/profiles/redis-8'
import { SetValue } from '../../lib/structures/set'

const limits = { ...new Config(redis8.parameters).values, 'set-max-intset-entries': 4, 'set-max-listpack-entries': 3 }

function setOf(members: string[], given = limits): SetValue {
  const set = new SetValue(given)
  for (const member of members) set.add(member)
  return set
}

test('holds what a Set holds, in every view', () => {
  const step = fc.tuple(fc.boolean(), fc.constantFrom('1', '-2', '30', '4', '5', 'a', '', '01'))
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const set = new SetValue(limits)
      const model = new Set<string>()
      for (const [adds, member] of steps) {
        if (adds) expect(set.add(member)).toBe(model.size < model.add(member).size)
        else expect(set.delete(member)).toBe(model.delete(member))
        const byPosition = Array.from({ length: set.size }, (_, i) => set.memberAt(i))
        for (const view of [set.members(), set.clone(limits).members(), byPosition]) {
          expect([...view].sort()).toEqual([...model].sort())
        }
        const rebuilt = new SetValue(limits)
        for (const each of model) rebuilt.add(each)
        rebuilt.encoding = set.encoding
        // A clone's table has no buckets to spare.
        expect(set.clone(limits).footprint).toBe(rebuilt.clone(limits).footprint)
      }
    }),
  )
})

test('orders 64-bit integers by value', () => {
  const integers = fc.uniqueArray(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))
  fc.assert(
    fc.property(integers, (values) => {
      const set = setOf(values.map(String), new Config(redis8.parameters).values)
      expect([...set.members()]).toEqual(values.sort((a, b) => (a < b ? -1 : 1)).map(String))
    }),
  )
})

test.each([
  ['intset', ['1', '2', '3', '4']],
  ['hashtable', ['1', '2', '3', '4', '5']],
  ['listpack', ['1', '2', 'a']],
  ['hashtable', ['1', '2', '3', 'a']],
  ['listpack', ['x'.repeat(64)]],
  ['hashtable', ['x'.repeat(65)]],
])('is encoded as %s with %j', (encoding, members) => {
  expect(setOf(members).encoding).toBe(encoding)
})
