import { filesIn, folderWith, loggingIn } from '../compat-suite/harness/folders'
import { Server } from '../lib'
import { Engine } from '../lib/engine/engine'
import { codecsOf } from '../lib/features/persistence/codecs'
import { QUANTIZERS } from '../lib/features/vector-sets/value/vector'
import { VectorSet } from '../lib/features/vector-sets/value/vector-set'
import { redis8 } from '../lib/profiles/redis-8'
import { CorruptData } from '../lib/rdb/format'
import { RdbReader } from '../lib/rdb/reader'
import { Random } from '../lib/structures/random'

const FOOTER_BYTES = 10

const run = (server: Server, line: string) => server.call(...(line.split(' ') as [string, ...string[]]))

function setOf(size: number, valuesAt: (i: number) => number[]) {
  const set = new VectorSet({ quantization: 'f32', dimensions: valuesAt(0).length, m: 4, projection: undefined })
  for (let i = 0; i < size; i++) set.add(`e${i}`, QUANTIZERS.f32.store(Float32Array.from(valuesAt(i))), `{"i":${i}}`)
  return set
}

describe('the graph', () => {
  const random = new Random(1)

  test.each([
    ['scattered vectors', () => [random.fraction() - 0.5, random.fraction() - 0.5, random.fraction()]],
    ['equal vectors', () => [1, 2]],
    [
      'distant clusters',
      (i) => Array.from({ length: 6 }, (_, axis) => (axis === i % 6 ? 1 : random.fraction() / 1000)),
    ],
    ['vectors that are not numbers', (i) => [i % 2 ? NaN : i, 1]],
  ] as [string, (i: number) => number[]][])('of %s is connected, reciprocal and within M', (_, valuesAt) => {
    const set = setOf(300, valuesAt)
    for (let layer = 0; layer <= set.highestLevel; layer++) {
      const members = [...set.elements()].filter(({ level }) => level >= layer)
      const reached = new Set([members[0]])
      for (const element of reached) {
        const links = set.neighboursOf(element)[layer]
        expect(new Set([element, ...links]).size).toBe(links.length + 1)
        expect(links.length).toBeLessThanOrEqual(layer === 0 ? 8 : 4)
        expect(links.every((other) => set.neighboursOf(other)[layer].includes(element))).toBe(true)
        for (const other of links) reached.add(other)
      }
      expect(reached.size).toBe(members.length)
    }
  })

  test('does not depend on when it was looked at', () => {
    const [watched, unwatched] = [new Server(), new Server()]
    for (let i = 0; i < 80; i++) {
      for (const server of [watched, unwatched]) run(server, `VADD k VALUES 2 ${(i * 7) % 11} ${i % 5} e${i % 60} M 4`)
      run(watched, 'VLINKS k e0')
    }
    expect(run(watched, 'DUMP k')).toEqual(run(unwatched, 'DUMP k'))
  })
})

describe('a stored vector set', () => {
  const codecs = codecsOf(new Engine({ profile: redis8 }))
  const payload = Buffer.from(codecs.dump(setOf(4, (i) => [i, 1])), 'latin1').subarray(0, -FOOTER_BYTES)
  const read = (bytes: Buffer) => codecs.read(new RdbReader(bytes.subarray(1)), bytes[0])

  test('is refused if it is cut short', () => {
    expect(read(payload)).toMatchObject({ type: 'vectorset', size: 4 })
    for (let end = 1; end < payload.length; end++) expect(() => read(payload.subarray(0, end))).toThrow(CorruptData)
  })

  test('with a wrong byte is refused, or else can be saved again', () => {
    const saveAgain = (bytes: Buffer) => {
      try {
        return read(Buffer.from(codecs.dump(read(bytes)), 'latin1')) instanceof VectorSet
      } catch (thrown) {
        return thrown instanceof CorruptData
      }
    }
    for (let at = 1; at < payload.length; at++) {
      for (const byte of [0, 3, 0x3f, 0x81, 0xff])
        expect([at, saveAgain(Buffer.from(payload).fill(byte, at, at + 1))]).toEqual([at, true])
    }
  })

  test('comes back from the log with its replaced vectors', () => {
    const dir = folderWith()
    const server = loggingIn(dir)
    for (const line of ['VADD k VALUES 2 1 0 a', 'VADD k VALUES 2 0 1 a SETATTR {}']) run(server, line)
    const restarted = loggingIn(folderWith(filesIn(dir)))
    expect(run(restarted, 'VEMB k a')).toEqual(['0', '1'])
    expect(run(restarted, 'VGETATTR k a')).toBe('{}')
  })
})

describe('load and dump', () => {
  test('plain vectors load as VADD adds them', () => {
    const [loaded, added] = [new Server(), new Server()]
    const elements = { a: [1, 2], b: { vector: Float32Array.of(3, -1), attributes: { é: 1 } } }
    loaded.load({ k: { $vectorset: { elements } } })
    for (const line of ['VADD k VALUES 2 1 2 a', 'VADD k VALUES 2 3 -1 b SETATTR {"é":1}']) run(added, line)
    expect(loaded.dump()).toStrictEqual(added.dump())
    expect(loaded.dump()).toMatchObject({ k: { $vectorset: { elements: { b: { attributes: '{"é":1}' } } } } })
  })

  test.each(['Q8', 'NOQUANT', 'BIN'])('a %s set goes through JSON, to the last bit', (kind) => {
    const random = new Random(2)
    const [from, to] = [new Server(), new Server({ version: '7.0', modules: ['vectorset'] })]
    for (const name of ['__proto__', ...Array.from({ length: 30 }, (_, i) => `e${i}`)]) {
      const vector = `VALUES 9 ${Array.from({ length: 9 }, () => 20 * random.fraction() - 9).join(' ')}`
      run(from, `VADD plain ${vector} ${name} ${kind} SETATTR {"a":1}`)
      run(from, `VADD reduced REDUCE 4 ${vector} ${name} ${kind} M 6`)
    }
    to.load(JSON.parse(JSON.stringify(from.dump())))
    expect(run(to, 'DEBUG DIGEST')).toBe(run(from, 'DEBUG DIGEST'))
  })

  test.each([
    [[], 'an object with any of elements'],
    [{ elements: { a: [1] }, quantisation: 'bin' }, 'an object with any of elements'],
    [{}, 'the elements of'],
    [{ elements: { a: [] } }, 'an array of 1 to'],
    [{ elements: { a: ['1'] } }, 'an array of 1 to'],
    [{ elements: { a: [1], b: [1, 2] } }, "element 'b' of the value of 'k' must be of length 1"],
    [{ elements: { a: { vector: [1], norm: 1 } } }, 'the range of'],
    [{ elements: { a: [1] }, m: 3 }, 'from 4 to 4096'],
    [{ elements: { a: [1] }, quantization: 'Q8' }, "'int8', 'f32' or 'bin'"],
  ])('%j is refused before anything is written', ($vectorset, message) => {
    const server = new Server()
    expect(() => server.load({ first: 'x', k: { $vectorset } } as never)).toThrow(message)
    expect(server.dump()).toEqual({})
  })

  test.each(['text', 1, true, Buffer.from('x'), { $base64: 'eA==' }, { $value: 'x', $ttl: 1000 }])(
    'a field named $vectorset that holds %j makes a hash',
    ($vectorset) => {
      const server = new Server()
      server.load({ k: { $vectorset } })
      expect(run(server, 'HKEYS k')).toEqual(['$vectorset'])
    },
  )
})

test('VRANDMEMBER follows the seed', () => {
  const picks = (seed: number) => {
    const server = new Server({ seed })
    for (let i = 0; i < 9; i++) run(server, `VADD k VALUES 1 1 e${i}`)
    return run(server, 'VRANDMEMBER k -20')
  }
  expect(picks(1)).toEqual(picks(1))
  expect(picks(1)).not.toEqual(picks(2))
})

test('sizes beyond the limits get errors, and leave no key', () => {
  const server = new Server()
  expect(() => run(server, 'VADD k REDUCE 9000000000000 VALUES 1 1 a')).toThrow('OOM ioredis-double')
  expect(run(server, 'EXISTS k')).toBe(0)
  server.call('VADD', 'k', 'VALUES', 1, 1, 'a', 'SETATTR', `{"a":${'['.repeat(100_000)}`)
  expect(run(server, 'VSIM k ELE a FILTER .a')).toEqual([])
  expect(() => run(server, `VSIM k ELE a FILTER ${'1+'.repeat(2 ** 19)}1`)).toThrow('FILTER expressions of over')
})
