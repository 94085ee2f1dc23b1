import fc from 'fast-check'
import { IdIndex } from '../../lib/features/streams/value/id-index'
import { idToBytes, MAX_ID, MIN_ID, toUint64 } from '../../lib/features/streams/value/id'
import { RadixIndex } from '../../lib/features/streams/value/radix-index'
import { Tally } from '../../lib/features/streams/value/tally'
import { StreamValue } from '../../lib/features/streams/value/stream'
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

test('the running count of radix tree nodes is that of the whole tree', () => {
  function countNodes(keys: string[]) {
    const nodes = new Set(['', ...keys])
    for (const key of keys) {
      for (let depth = 0; depth < key.length; depth++) {
        const prefix = key.slice(0, depth)
        if (keys.some((other) => other.startsWith(prefix) && other[depth] !== key[depth]))
          nodes.add(prefix).add(prefix + key[depth])
      }
    }
    return nodes.size
  }
  const part = fc.constantFrom(0n, 1n, 2n, 256n, 257n, 65536n, 2n ** 32n, 2n ** 40n, 2n ** 56n, 2n ** 63n).map(toUint64)
  fc.assert(
    fc.property(fc.array(fc.record({ ms: part, seq: part }), { maxLength: 60, size: 'max' }), (ids) => {
      const index = new RadixIndex(new Tally())
      for (const each of ids) {
        if (index.get(each)) index.remove(each)
        else index.insert({ id: each })
      }
      expect(index.treeNodes).toBe(countNodes(index.range().map((item) => idToBytes(item.id).toString('latin1'))))
    }),
  )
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
          counters: [stream.size, stream.firstId.ms],
          cloned: clone.range().map((entry) => entry.id.ms),
        }).toEqual({
          forward: model,
          backward: [...model].reverse(),
          counters: [model.length, model[0] ?? 0],
          cloned: before,
        })
      }
    }),
    { numRuns: 50, seed: 1 },
  )
})
