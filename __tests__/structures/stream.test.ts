import fc from 'fast-check'
import { IdIndex } from '../../lib/structures/stream/id-index'
import { MAX_ID, MIN_ID } from '../../lib/structures/stream/id'
import { StreamValue } from '../../lib/structures/stream/stream'
import type { EncodingLimits } from '../../lib/structures/value'

const id = (ms: number) => ({ ms, seq: 0 })
const limits = { 'stream-node-max-entries': 3, 'stream-node-max-bytes': 4096 } as EncodingLimits

test('an index keeps its order as pages split and empty', () => {
  const index = new IdIndex<{ id: ReturnType<typeof id> }>()
  const model = new Set<number>()
  const toggle = (ms: number) =>
    model.delete(ms) ? index.remove(id(ms)) : (model.add(ms), index.insert({ id: id(ms) }))
  for (let i = 0; i < 8000; i++) toggle((i * 7919) % 5003)
  for (let ms = 1000; ms < 4000; ms++) if (model.has(ms)) toggle(ms)

  const sorted = [...model].sort((a, b) => a - b)
  expect(index.range().map((item) => item.id.ms)).toEqual(sorted)
  expect(index.size).toBe(sorted.length)
  for (let ms = 0; ms < 5100; ms += 13) {
    expect(index.floor(id(ms))?.id.ms).toBe(sorted.filter((other) => other <= ms).pop())
  }
})

test('a stream agrees with an array, and leaves its clones alone', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('add', 'add', 'add', 'delete', 'length', 'id'), fc.nat(30)), {
    maxLength: 80,
    size: 'max',
  })
  fc.assert(
    fc.property(steps, (actions) => {
      const stream = new StreamValue(limits)
      let model: number[] = []
      let last = 0
      for (const [action, n] of actions) {
        const [before, clone] = [model, stream.clone(limits)]
        if (action === 'add') {
          stream.append(id(++last), ['f', 'vv'])
          model = [...model, last]
        } else if (action === 'length') {
          stream.trim({ maxLength: n })
          model = model.slice(Math.max(model.length - n, 0))
        } else {
          if (action === 'delete') stream.delete(id(n))
          else stream.trim({ minId: id(n) })
          model = model.filter((ms) => (action === 'delete' ? ms !== n : ms >= n))
        }
        expect({
          forward: stream.range().map((entry) => entry.id.ms),
          backward: stream.reverseRange(MIN_ID, MAX_ID, Infinity).map((entry) => entry.id.ms),
          counters: [stream.size, stream.payloadBytes, stream.firstId.ms],
          cloned: clone.range().map((entry) => entry.id.ms),
        }).toEqual({
          forward: model,
          backward: [...model].reverse(),
          counters: [model.length, 3 * model.length, model[0] ?? 0],
          cloned: before,
        })
      }
    }),
    { numRuns: 50, seed: 1 },
  )
})
