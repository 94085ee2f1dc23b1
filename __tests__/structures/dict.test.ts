import fc from 'fast-check'
import { type Deadline, DeadlineHeap } from '../../lib/structures/deadline-heap'
import { Dict } from '../../lib/structures/dict'

test('a scan returns every key that is present throughout, and none twice', () => {
  const changes = fc.array(fc.array(fc.tuple(fc.boolean(), fc.nat(80)), { maxLength: 20 }))
  fc.assert(
    fc.property(changes, fc.integer({ min: 1, max: 9 }), (rounds, count) => {
      const dict = new Dict<true>()
      for (let i = 0; i < 50; i++) dict.set(`${i}`, true)
      const owed = new Set(dict.keys())
      const returned: string[] = []
      let cursor = 0
      let round = 0
      do {
        const page = dict.scan(cursor, count)
        cursor = page.cursor
        returned.push(...page.keys)
        for (const key of page.keys) owed.delete(key)
        for (const [adds, key] of rounds[round++] ?? []) {
          if (adds) dict.set(`${key}`, true)
          else if (dict.delete(`${key}`)) owed.delete(`${key}`)
        }
      } while (cursor !== 0)
      expect([...owed]).toEqual([])
      expect(returned).toEqual([...new Set(returned)])
    }),
  )
})

test('a deadline heap gives up what is left in it, in order', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(50), fc.boolean()), { maxLength: 60 }), (specs) => {
      const heap = new DeadlineHeap<Deadline>()
      const items = specs.map(([dueAt]) => ({ dueAt, heapIndex: -1 }))
      items.forEach((item) => heap.add(item))
      items.forEach((item, i) => specs[i][1] && heap.remove(item))
      const drained: number[] = []
      for (; heap.first; heap.remove(heap.first)) drained.push(heap.nextDueAt)
      const kept = specs.filter(([, removed]) => !removed).map(([dueAt]) => dueAt)
      expect(drained).toEqual(kept.sort((a, b) => a - b))
    }),
  )
})
