// The set-up entries under the oldest Jest and Vitest that they support, and under `bun test`.
import { join } from 'node:path'
import { run } from '../__tests__/package/install'
import { runBesideListener, runInMemory } from './listener'
import { bun, linkedProject } from './project'

const project = linkedProject()
const node = async (args: string) => runInMemory(await project, process.execPath, ...args.split(' '))
const BUN_TEST = [bun, 'test', '--preload', 'ioredis-double/jest']

test.concurrent('Jest 27 finds both entries, and has the reset, rollback, matchers and fake timers', async () => {
  const output = await node('node_modules/jest/bin/jest.js -i --no-watchman --config jest/jest.config.cjs')
  expect(output).toMatch(/Tests: +32 passed, 32 total/)
  expect(output).not.toMatch(/did not exit|Warning|console\./)
})

test.concurrent.each([
  ['with isolation', '--isolate'],
  ['without isolation, in threads', '--no-isolate --no-file-parallelism --pool=threads'],
  ['without isolation, in forks', '--no-isolate --no-file-parallelism --pool=forks'],
])('Vitest 1 has them in every file, %s', async (_, flags) => {
  expect(await node(`node_modules/vitest/vitest.mjs run --root vitest ${flags}`)).toMatch(/Tests +30 passed \(30\)/)
})

test.concurrent.each([[[]], [['--isolate']]])(
  'bun test %j has the reset, matchers and fake timers in every file',
  async (flags) => {
    expect(await runInMemory(await project, ...BUN_TEST, ...flags, 'bun/entry')).toMatch(/ 16 pass\n 0 fail/)
  },
)

test.concurrent('bun test fails each test that asks for a rollback, and says why', async () => {
  const { output, connections } = await runBesideListener(await project, ...BUN_TEST, 'bun/rollback')
  expect(output).toContain("autoReset: 'rollback' needs Vitest, or Jest")
  expect(output).toMatch(/ 0 pass\n 6 fail/)
  expect(connections).toBe(0)
})

test.concurrent("the matchers' types reach bun:test", async () => {
  const tsc = join(__dirname, '../node_modules/typescript/bin/tsc')
  const args = '--noEmit --strict --module preserve --skipLibCheck --types bun-types bun/types.mts'
  expect(await run(await project, process.execPath, tsc, ...args.split(' '))).toBe('')
})
