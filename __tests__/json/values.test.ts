import fc from 'fast-check'
import { JsonArray, JsonObject } from '../../lib/features/json/value/json'
import { open, SEEDED } from './support'

const range = (length) => Array.from({ length }, (_, i) => i)
const sizes = fc.constantFrom(0, 31, 33, 1024)
const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.nat(70)), { maxLength: 60, size: 'max' })

test('an array behaves as a plain one, and its earlier versions stay', () => {
  const property = fc.property(sizes, steps, (size, changes) => {
    const first = JsonArray.of(range(size))
    let model = range(size)
    let array = first
    for (const [kind, at, count] of changes) {
      const i = at % (model.length || 1)
      if (kind === 0 || model.length === 0) {
        array = array.inserting(at % (model.length + 1), range(count))
        model.splice(at % (model.length + 1), 0, ...range(count))
      } else if (kind === 1) [array, model] = [array.with(i, at), model.with(i, at)]
      else if (kind === 2) [array, model] = [array.without(i), model.toSpliced(i, 1)]
      else [array, model] = [array.slice(Math.min(count, i), i), model.slice(Math.min(count, i), i)]
    }
    expect([array.values().join(), array.bytes]).toEqual([model.join(), JsonArray.of(model).bytes])
    expect(first.values().join()).toBe(range(size).join())
  })
  fc.assert(property, { ...SEEDED, numRuns: 100 })
})

test('an object finds its members, and fills a gap with its last one', () => {
  const property = fc.property(sizes, steps, (size, changes) => {
    const model = range(size).map((i): [string, number] => [`n${i}`, i])
    let object = JsonObject.of(new Map(model))
    for (const [kind, value, id] of changes) {
      const name = `n${id}`
      const i = model.findIndex(([each]) => each === name)
      object = kind < 2 ? object.with(name, value) : object.without(name)
      if (kind < 2) model[i < 0 ? model.length : i] = [name, value]
      else if (i >= 0) model.copyWithin(i, -1).pop()
      expect(object.get(name)).toBe(kind < 2 ? value : undefined)
    }
    expect(object.map((name) => [name, object.get(name)]).join()).toBe(model.join())
    expect(object.bytes).toBe(JsonObject.of(new Map(model)).bytes)
  })
  fc.assert(property, { ...SEEDED, numRuns: 100 })
})

describe('a change in a large document', () => {
  const { server, send } = open()
  const rootOf = (key) => (server.engine.databases[0].peek(key)!.value as unknown as { root: object }).root

  /** Calls `visit` with each object and array that the value is made of, and goes inside if it returns true. */
  function walk(part, visit) {
    if (typeof part === 'object' && part !== null && visit(part)) Object.values(part).forEach((p) => walk(p, visit))
  }

  const original = new Set()

  beforeAll(() => {
    const item = (i) => ({ id: i, text: 'x'.repeat(480), tags: ['a'], on: true })
    const byName = Object.fromEntries(range(10_000).map((i) => [`u${i}`, item(i)]))
    const text = JSON.stringify({ list: range(10_000).map(item), byName })
    expect(text.length).toBeGreaterThan(10_000_000)
    send('JSON.SET', 'big', '$', text)
    walk(rootOf('big'), (part) => original.add(part))
  })

  test.each([
    'SET $.list[5000].id 1',
    'SET $.byName.added 1',
    'NUMINCRBY $.byName.u77.id 1',
    'TOGGLE $.list[9].on',
    'MERGE $ {"byName":{"u5":{"id":null}}}',
    'DEL $.byName.u1',
    'DEL $.list[1]',
    'ARRINSERT $.list 1 {}',
    'ARRPOP $.list 0',
    'ARRTRIM $.list 1 -2',
  ])('%s shares all but a few hundred words with a copy made before it', (line) => {
    const [command, ...args] = line.split(' ')
    send('COPY', 'big', 'copy', 'REPLACE')
    expect(rootOf('copy')).toBe(rootOf('big'))
    send(`JSON.${command}`, 'copy', ...args)
    let newWords = 0
    walk(rootOf('copy'), (part) => !original.has(part) && (newWords += 1 + Object.keys(part).length))
    expect(newWords).toBeGreaterThan(0)
    expect(newWords).toBeLessThan(500)
  })

  test('it is found and measured without listing a wide container', () => {
    const listings = [JsonArray, JsonObject].map(({ prototype }) => jest.spyOn(prototype as JsonArray, 'values'))
    expect(send('JSON.NUMINCRBY', 'big', '$.byName.u9999.id', 1)).toBe('[10000]')
    expect(send('JSON.ARRAPPEND', 'big', '$.list[-1].tags', '"b"')).toEqual([2])
    expect(send('MEMORY', 'USAGE', 'big')).toBeGreaterThan(10_000_000)
    const listed = listings.flatMap(({ mock }) => mock.contexts as JsonArray[])
    expect(listed.filter(({ size }) => size > 1)).toEqual([])
    jest.restoreAllMocks()
  })
})

test('a command that fails at a later match changes none', () => {
  const { send } = open()
  send('JSON.SET', 'k', '$', '[[1,2],[],1,1e308]')
  expect(send('JSON.ARRINSERT', 'k', '$[*]', 2, '0')).toBe('ERR index out of bounds')
  expect(send('JSON.NUMMULTBY', 'k', '$[*]', 9)).toBe('result is not a number')
  expect(send('JSON.GET', 'k')).toBe('[[1,2],[],1,1e308]')
})

test('matches inside matches are each edited', () => {
  const { send } = open()
  send('JSON.SET', 'k', '$', '[[[1,2],3]]')
  expect(send('JSON.ARRINSERT', 'k', '$..[0]', 0, '0')).toEqual([3, 3, null])
  expect(send('JSON.GET', 'k')).toBe('[[0,[0,1,2],3]]')
})
