import fc from 'fast-check'
import { Config } from '../../lib/engine/config/config'
import { redis8 } from '../../lib/profiles/redis-8'
import { HashValue } from '../../lib/structures/hash'

const limits = { ...new Config(redis8.parameters).values, 'hash-max-listpack-entries': 3, 'hash-max-listpack-value': 8 }

test('behaves as a Map does, and is a hashtable for good once it passes a limit', () => {
  const step = fc.tuple(fc.constantFrom('a', 'b', '', '1', '__proto__'), fc.option(fc.string(), { freq: 3 }))
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      const hash = new HashValue(limits)
      const model = new Map<string, string>()
      let hasPassedLimit = false
      for (const [field, value] of steps) {
        const [clone, before] = [hash.clone(limits), [...model]]
        if (value === null) expect(hash.delete(field)).toBe(model.delete(field))
        else expect(hash.set(field, value)).toBe(model.size < model.set(field, value).size)
        const strings = [...model].flat()
        hasPassedLimit ||= model.size > 3 || strings.some((text) => text.length > 8)
        expect([[...hash.entries()], [...clone.entries()]]).toEqual([[...model], before])
        // A clone measures its fields anew. Its table may be smaller, by four buckets.
        expect(hash.isCompact ? [0] : [0, 32]).toContain(hash.footprint - hash.clone(limits).footprint)
        expect(hash.encoding).toBe(hasPassedLimit ? 'hashtable' : 'listpack')
      }
    }),
  )
})
