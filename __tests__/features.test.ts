import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { Server } from '../lib'
import { Engine } from '../lib/engine/engine'
import { redis8 } from '../lib/profiles/redis-8'

/** Random ids, and what is measured in real time or on the process. */
const VOLATILE =
  /^(run_id|master_replid|used_cpu_\w+|used_memory_rss\w*|instantaneous_\w+|(?:cmdstat|latency)_[\w|]+):.*/gm

function answersAfterWrites(startsFeaturesFirst: boolean) {
  const server = new Server()
  if (startsFeaturesFirst) {
    for (const feature of redis8.features) if (feature.load().start) server.engine.features.use(feature)
  }
  server.call('MSET', 'a', 1, 'b', 2)
  server.call('RPUSH', 'list', 'x', 'y')
  server.clock.advance(90_000)
  server.call('DEL', 'a')
  const questions = ['LASTSAVE', 'ROLE', 'WAIT 0 0', 'FUNCTION STATS', 'MEMORY STATS', 'CONFIG GET *']
  const answers = questions.map((line) => server.call(...(line.split(' ') as [string])))
  return [...answers, String(server.call('INFO', 'everything')).replace(VOLATILE, '$1')]
}

test('when a feature starts changes no answer', () => {
  jest.useFakeTimers()
  try {
    expect(answersAfterWrites(false)).toEqual(answersAfterWrites(true))
  } finally {
    jest.useRealTimers()
  }
})

test('a feature is loaded at its first command, and belongs to the servers of its profile', () => {
  const load = jest.fn(() => ({ handlers: { lolwut: () => 'mine' } }))
  const feature = { hasCommand: ({ name }) => name === 'lolwut', load }
  const engine = new Engine({ profile: { ...redis8, features: [feature, ...redis8.features] }, config: [] })
  const run = (...argv: string[]) =>
    engine.atomically(() => engine.dispatcher.runForControls(engine.newLocalClient(), argv))
  run('SET', 'k', 'v')
  expect(load).not.toHaveBeenCalled()
  expect(run('LOLWUT')).toBe('mine')
  expect(new Server().call('LOLWUT')).not.toBe('mine')
})

test("the engine's files form no cycle, not even through types", () => {
  const folder = join(__dirname, '../lib/engine')
  const files = readdirSync(folder, { recursive: true }).flatMap((name) =>
    String(name).endsWith('.ts') ? [join(folder, String(name))] : [],
  )
  const importsOf = (file: string) =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.map(({ fileName }) => join(dirname(file), `${fileName}.ts`))
  const left = new Map(files.map((file) => [file, importsOf(file)]))
  expect(left.get(join(folder, 'engine.ts'))).toContain(join(folder, 'features.ts'))
  for (let before = Infinity; left.size < before;) {
    before = left.size
    for (const [file, imports] of left) if (!imports.some((each) => left.has(each))) left.delete(file)
  }
  expect([...left.keys()]).toEqual([])
})
