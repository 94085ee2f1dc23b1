import fc from 'fast-check'
import { Config } from '../../lib/engine/config/config'
import { redis8 } from '../../lib/profiles/redis-8'
import { type ListEnd, ListValue } from '../../lib/structures/list'

const limits = new Config(redis8.parameters).values
const element = fc.constantFrom('a', 'b', '', '12', 'long element')
const end = fc.constantFrom<ListEnd>('left', 'right')
const step = fc.record({
  action: fc.constantFrom('push', 'push', 'pop', 'insert', 'set', 'remove'),
  end,
  element,
  elements: fc.array(element),
  n: fc.nat(12),
})

test('behaves as an array does, and leaves its clones alone', () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      const list = new ListValue(limits)
      const model: string[] = []
      const fromEnd = <T>(side: ListEnd, edit: () => T): T => {
        if (side === 'right') model.reverse()
        const result = edit()
        if (side === 'right') model.reverse()
        return result
      }
      for (const { action, end, element, elements, n } of steps) {
        const [clone, before] = [list.clone(limits), [...model]]
        if (action === 'push') {
          list.push(end, elements)
          fromEnd(end, () => elements.forEach((item) => model.unshift(item)))
        } else if (action === 'pop') expect(list.pop(end, n)).toEqual(fromEnd(end, () => model.splice(0, n)))
        else if (action === 'insert' && n <= model.length) {
          list.insert(n, element)
          model.splice(n, 0, element)
        } else if (action === 'set' && n < model.length) list.set(n, (model[n] = element))
        else if (action === 'remove') {
          fromEnd(end, () => {
            for (let i = 0; i < n && model.includes(element); i++) model.splice(model.indexOf(element), 1)
          })
          expect(list.remove(element, end, n)).toBe(before.length - model.length)
        }
        expect([list.slice(), list.nodes().flat(), clone.slice()]).toEqual([model, model, before])
        const rebuilt = new ListValue(limits)
        if (list.encoding === 'listpack') rebuilt.push('right', model)
        else for (const node of list.nodes()) rebuilt.appendNode(node, false)
        if (model.length > 0) expect(list.footprint).toBe(rebuilt.footprint)
      }
    }),
  )
})

test('is a quicklist above the limit, until it shrinks to half of it', () => {
  const list = new ListValue({ ...limits, 'list-max-listpack-size': 4 })
  list.push('right', ['a', 'b', 'c', 'd'])
  expect(list.encoding).toBe('listpack')
  list.push('right', ['e'])
  list.pop('right', 2)
  expect(list.encoding).toBe('quicklist')
  list.pop('right', 1)
  expect(list.encoding).toBe('listpack')
})

test('takes a million elements at once', () => {
  const list = new ListValue(limits)
  list.push(
    'left',
    Array.from({ length: 1_000_000 }, (_, i) => String(i)),
  )
  expect([list.at(0), list.pop('right', 999_999).length, list.slice()]).toEqual(['999999', 999_999, ['999999']])
})
