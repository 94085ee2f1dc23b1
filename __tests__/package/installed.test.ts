// The package as a user gets it: packed, unpacked into a project, and driven by each test runner.
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { createProject, pack, run } from './install'

const MAJORS = [5, 6]
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ioredis-double-')))
const project = (major: number) => join(folder, `ioredis${major}`)
const node = (major: number, ...args: string[]) => run(project(major), process.execPath, ...args)

jest.setTimeout(120_000)

beforeAll(async () => {
  const tarball = await pack(join(folder, 'source'))
  for (const major of MAJORS) {
    const at = (path: string) => join(project(major), path)
    await createProject(project(major), tarball, major)
    // Among the fixtures, these two would be taken for a package and a mock of this repository's own.
    writeFileSync(at('package.json'), '{ "private": true }')
    mkdirSync(at('manual/__mocks__'), { recursive: true })
    writeFileSync(at('manual/__mocks__/ioredis.js'), "module.exports = require('ioredis-double')")
    copyFileSync(at('jest/mapped.cjs'), at('manual/mapped.cjs'))
    copyFileSync(at('types/usage.cts'), at('types/usage.mts'))
  }
})

afterAll(() => rmSync(folder, { recursive: true, force: true }))

test('the tarball has no install script, and no declarations of the engine', () => {
  const unpacked = join(project(6), 'node_modules/ioredis-double')
  const { scripts } = JSON.parse(readFileSync(join(unpacked, 'package.json'), 'utf8'))
  expect(Object.keys(scripts).filter((name) => /^(pre|post)?install$/.test(name))).toEqual([])
  const files = readdirSync(join(unpacked, 'dist'), { recursive: true }).map(String)
  expect(files.filter((file) => /^types.(engine|commands|structures|rdb)/.test(file))).toEqual([])
})

test('a feature is loaded at its first use, and not before', async () => {
  const program = `
    const fs = require('node:fs')
    const { readFileSync } = fs
    const read = []
    fs.readFileSync = (path, ...rest) => (read.push(require('node:path').basename(path)), readFileSync(path, ...rest))
    const redis = new (require('ioredis-double'))()
    const features = () => read.splice(0).filter((name) => /^(scripting|fengari|streams|geo|hyper|pers|topo|list|help)/.test(name))
    redis.set('k', 1).then(async () => {
      console.log(JSON.stringify([features(), await redis.eval('return 7', 0), features(), await redis.pfadd('h', 1), features()]))
    })`
  expect(JSON.parse(await node(6, '-e', program))).toEqual([
    [],
    7,
    ['scripting.js', 'fengari.js'],
    1,
    ['hyperloglog.js'],
  ])
})

test('outside Jest, its entry says where it belongs', async () => {
  await expect(node(6, '-e', "require('ioredis-double/jest')")).rejects.toThrow('under setupFilesAfterEnv')
})

test("a CommonJS project gets the types of Vitest's matchers, and is told not to require the entry", async () => {
  writeFileSync(join(project(6), 'matchers.d.ts'), "import 'ioredis-double/vitest'")
  writeFileSync(join(project(6), 'use.mts'), "import { expect } from 'vitest'\nexpect({}).toHaveRedisValue('k')")
  const args = '--noEmit --module node16 --skipLibCheck --types node matchers.d.ts use.mts'.split(' ')
  expect(await node(6, 'node_modules/typescript/bin/tsc', ...args)).toBe('')
  await expect(node(6, '-e', "require('ioredis-double/vitest')")).rejects.toThrow('list it in setupFiles')
})

test.concurrent.each([
  ['Jest', 'node_modules/jest/bin/jest.js --no-watchman --config advice/jest.config.cjs'],
  ['Vitest', 'node_modules/vitest/vitest.mjs run --root advice'],
])('%s is told once of a lost fixture and of concurrent tests', async (_, command) => {
  const output = await node(6, ...command.split(' ')).catch((error) => error.message)
  expect(output).toMatch(/2 failed\W+5 passed/)
  expect(output.match(/ioredis-double: .{38}/g)).toEqual([
    "ioredis-double: this test looked for the key 'plan', w",
    'ioredis-double: tests in this file run concurrently, s',
  ])
})

test.concurrent.each([
  ['Jest', 'node_modules/jest/bin/jest.js --no-watchman --config failure-log/jest.config.cjs'],
  ['Vitest', 'node_modules/vitest/vitest.mjs run --root failure-log'],
])("%s shows a failed test's last commands, and ends an exploration with its test", async (_, command) => {
  const output = await node(6, ...command.split(' ')).catch((error) => error.message)
  expect(output).toMatch(/2 failed\W+2 passed/)
  expect(output.match(/The last Redis commands of this test/g)).toHaveLength(1)
  expect(output).toMatch(/client A +client B \(listener\) +sent from/)
  expect(output).toMatch(/PUBLISH news hello → 1 +\S*suite\.cjs:13\n +← \["message", "news", "hello"\]/)
  expect(output).not.toMatch(/SET (earlier|oldest)/)
})

test.concurrent("Jest's files share code, and nothing else", async () => {
  const at = (name: string) => join(project(6), 'sharing', name)
  for (let i = 0; i < 5; i++) copyFileSync(at('file.cjs'), at(`${i}.spec.cjs`))
  const args = ['--runInBand', '--no-watchman', '--config', at('jest.config.cjs')]
  expect(await node(6, '--expose-gc', 'node_modules/jest/bin/jest.js', ...args)).toContain('7 passed, 7 total')
})

test('compiled code is cached, and a cache that is stale, cut short or unwritable does no harm', async () => {
  const modules = join(folder, 'cached/node_modules')
  cpSync(join(project(6), 'node_modules'), modules, { recursive: true, filter: (path) => !path.endsWith('.cache') })
  const program = "new (require('ioredis-double'))().ping().then(console.log)"
  const ping = () => run(dirname(modules), process.execPath, '-e', program)
  const cache = join(modules, '.cache/ioredis-double')
  const saved = join(cache, `${process.version}-${process.arch}`, 'shared-core')
  expect(await ping()).toBe('PONG\n')
  const first = statSync(saved)
  await run(dirname(modules), process.execPath, '-e', "new (require('ioredis-double'))().zadd('z', 1, 'a')")
  expect(statSync(saved).size).toBeGreaterThan(first.size)
  for (let contributors = 2; contributors < 8; contributors++) await ping()
  const { mtimeMs, size } = statSync(saved)
  expect(await ping()).toBe('PONG\n')
  expect(statSync(saved).mtimeMs).toBe(mtimeMs)

  truncateSync(saved, size - 1000)
  expect(await ping()).toBe('PONG\n')
  expect(statSync(saved).mtimeMs).toBeGreaterThan(mtimeMs)

  const core = join(modules, 'ioredis-double/dist/chunks/shared/core.js')
  writeFileSync(core, readFileSync(core, 'utf8').replace('"PONG"', '"PANG"'))
  expect(await ping()).toBe('PANG\n')

  rmSync(cache, { recursive: true })
  writeFileSync(cache, 'not a folder')
  expect(await ping()).toBe('PANG\n')
})

test('a Vitest worker caches what it loaded just before its end', async () => {
  const root = join(folder, 'cached-by-vitest')
  const modules = join(root, 'node_modules')
  cpSync(join(project(6), 'node_modules'), modules, { recursive: true, filter: (path) => !path.endsWith('.cache') })
  const lines = [
    "import Redis from 'ioredis-double'",
    "test('Lua', async () => expect(await new Redis().eval('return 1', 0)).toBe(1))",
  ]
  writeFileSync(join(root, 'lua.test.mjs'), lines.join('\n'))
  expect(await run(root, process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--globals')).toMatch(/1 passed/)
  const cache = join(modules, '.cache/ioredis-double', `${process.version}-${process.arch}`)
  expect(readdirSync(cache)).toEqual(expect.arrayContaining(['shared-scripting', 'dist-fengari']))
})

const BUNDLERS = {
  esbuild: (entry: string, outfile: string) =>
    `require('esbuild').buildSync(${JSON.stringify({ entryPoints: [entry], outfile, bundle: true, platform: 'node' })})`,
  webpack: (entry: string, outfile: string) => {
    const output = { path: dirname(outfile), filename: basename(outfile) }
    const settings = { entry, output, target: 'node', mode: 'production', optimization: { minimize: false } }
    return `require('webpack')(${JSON.stringify(settings)}, (_, stats) => process.stdout.write(stats.toString('errors-only')))`
  },
}

test.concurrent.each(Object.entries(BUNDLERS))(
  'a bundle made by %s runs away from node_modules',
  async (name, bundle) => {
    const outfile = join(folder, `${name}.cjs`)
    expect(await run(__dirname, process.execPath, '-e', bundle(join(project(5), 'bundled/program.cjs'), outfile))).toBe(
      '',
    )
    expect(await run(folder, process.execPath, outfile)).toBe('[1,true,1]\n')
  },
)

describe.each(MAJORS)('with ioredis %i', (major) => {
  test.concurrent(
    'jest.mock, moduleNameMapper, __mocks__, register, the set-up entry and jsdom work, and leave no open handle',
    async () => {
      const output = await node(major, 'node_modules/jest/bin/jest.js', '--detectOpenHandles', '--no-watchman')
      expect(output).toContain('Test Suites: 10 passed, 10 total')
      expect(output).not.toMatch(/open handle|did not exit|Warning|console\./)
    },
  )

  test.concurrent('vi.mock, with fake timers, register and the set-up entry work in Vitest', async () => {
    expect(await node(major, 'node_modules/vitest/vitest.mjs', 'run', '--testTimeout=60000')).toMatch(
      /Tests +33 passed \(33\)/,
    )
  })

  test.concurrent.each(['--require', '--import'])(
    'node %s ioredis-double/register redirects a program',
    async (flag) => {
      expect(await node(major, flag, 'ioredis-double/register', 'register/program.mjs')).toBe('2,20,2\n')
    },
  )

  test.concurrent('node:test works, ESM and CommonJS share one state, and the process exits', async () => {
    expect(await node(major, '--test', '--test-reporter=tap', 'node/modules.mjs')).toMatch(/# pass 5\n# fail 0/)
  })

  test.concurrent.each([
    // Jest's matcher types would also reach Vitest's expect, so each runner's are checked in a different run.
    ['NodeNext', '--module nodenext --skipDefaultLibCheck types/usage.cts types/usage.mts types/jest.cts'],
    ['bundler', '--module preserve --moduleResolution bundler --skipLibCheck types/usage.mts types/vitest.mts'],
  ])('the types check under %s resolution', async (_, settings) => {
    const args = `--noEmit --strict --target es2022 --lib es2023 --types node ${settings} types/ioredis${major}.mts`
    expect(await node(major, 'node_modules/typescript/bin/tsc', ...args.split(' '))).toBe('')
  })
})
