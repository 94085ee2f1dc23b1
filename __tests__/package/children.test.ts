// Sandboxed processors in a project that has the package installed, at a path that NODE_OPTIONS must quote.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { run } from './install'

const root = join(__dirname, '../..')
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'children-')))
const project = join(folder, 'project')

/** Runs Node with a temporary folder of its own. Resolves to what it printed, and the sockets' folders that it left. */
async function node(command: string, ...variables: string[]) {
  const temporary = mkdtempSync(join(folder, 't'))
  const output = await run(project, 'env', `TMPDIR=${temporary}`, ...variables, process.execPath, ...command.split(' '))
  return { output, left: readdirSync(temporary).filter((name) => name.startsWith('ioredis-double-')) }
}

const WARNING =
  /ioredis-double: a client of ioredis is connecting to 127\.0\.0\.1:\d+ over the real network\. To keep it in memory, call configure\(\{ intercept: \['child-processes'\] \}\) in the test/

function expectOneWarningForEachProcessor(output: string) {
  expect(output.match(/ioredis-double: .*/g)).toEqual(Array(3).fill(expect.stringMatching(WARNING)))
}

jest.setTimeout(120_000)

beforeAll(() => {
  const installed = join(folder, `it's a "store"`, 'node_modules/ioredis-double')
  for (const name of ['package.json', 'dist']) cpSync(join(root, name), join(installed, name), { recursive: true })
  for (const name of ['ioredis', 'micromatch', 'vitest'])
    symlinkSync(join(root, 'node_modules', name), join(installed, '..', name))
  cpSync(join(__dirname, 'children'), project, { recursive: true })
  writeFileSync(join(project, 'package.json'), '{ "private": true }')
  mkdirSync(join(project, 'node_modules'))
  symlinkSync(installed, join(project, 'node_modules/ioredis-double'))
  for (const name of ['bull', 'bullmq', 'ioredis', 'jest', 'vitest'])
    symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name))
})

afterAll(() => rmSync(folder, { recursive: true, force: true }))

test.concurrent('under Jest they share the server or warn, and a file leaves no socket or handle', async () => {
  const { output, left } = await node('node_modules/jest/bin/jest.js --detectOpenHandles --no-watchman')
  expect(output).toContain('8 passed, 8 total')
  expect(output).not.toMatch(/open handle|did not exit|Warning/)
  expectOneWarningForEachProcessor(output)
  expect(left).toEqual([])
})

test.concurrent('likewise under Vitest, which kills its workers', async () => {
  const { output, left } = await node('node_modules/vitest/vitest.mjs run')
  expect(output).toMatch(/Tests +7 passed \(7\)/)
  expect(output).not.toMatch(/close timed out|Timeout terminating|Warning/)
  expectOneWarningForEachProcessor(output)
  expect(left).toEqual([])
})

test.concurrent('the files of node --test are not taken for children of the runner', async () => {
  const command = '--require ioredis-double/register --test --test-reporter=tap node-test.cjs'
  const { output } = await node(command, 'IOREDIS_DOUBLE={"intercept":["child-processes"]}')
  expect(output).toMatch(/# pass 1\n# fail 0/)
})
