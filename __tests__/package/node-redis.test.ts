// node-redis and the installed package. A listener stands at the address of every client.
import { buildSync } from 'esbuild'
import { mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createProject, packBuild, run } from './install'
import { setTrap } from './trap'

const MAJORS = ['redis4', 'redis5', 'redis']
const root = join(__dirname, '../..')
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ioredis-double-')))
const [both, alone] = [join(folder, 'both'), join(folder, 'alone')]

jest.setTimeout(120_000)

beforeAll(async () => {
  const tarball = await packBuild(folder)
  for (const project of [both, alone]) {
    await createProject(project, tarball, 6)
    for (const name of MAJORS) symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name))
    writeFileSync(join(project, 'package.json'), '{}')
  }
  rmSync(join(alone, 'node_modules/ioredis'))
})

afterAll(() => rmSync(folder, { recursive: true, force: true }))

async function besideTrap(project: string, args: string[], settings: object) {
  const { port, arrivals, close } = await setTrap()
  const variables = [`PORT=${port}`, `IOREDIS_DOUBLE=${JSON.stringify(settings)}`]
  const output = await run(project, 'env', ...variables, process.execPath, ...args).finally(close)
  return { output, port, arrivals }
}

async function inMemory(project: string, ...args: string[]): Promise<string> {
  const { output, arrivals } = await besideTrap(project, args, { intercept: ['node-redis'] })
  expect(arrivals).toEqual([])
  return output
}

test('beside ioredis it shares the servers, and holds no process open', async () => {
  expect(await inMemory(both, 'node-redis/both.cjs')).toBe('["1",1,"2",2,"3",3]\n')
})

test('it is recognised in a bundle', async () => {
  const outfile = join(both, 'bundle.cjs')
  buildSync({ entryPoints: [join(both, 'node-redis/both.cjs')], outfile, bundle: true, platform: 'node' })
  expect(await inMemory(both, outfile)).toBe('["1",1,"2",2,"3",3]\n')
})

test('a cluster client that was made before the setting is told the cure', async () => {
  const program = `
    const cluster = require('redis4').createCluster({ rootNodes: [{ url: 'redis://127.0.0.1:' + process.env.PORT }] })
    require('ioredis-double/register')
    cluster.on('error', (error) => console.log(error.message)).connect().catch(() => {})`
  expect(await inMemory(both, '-e', program)).toContain("intercept: ['node-redis'] before createCluster is called")
})

describe('with no ioredis installed', () => {
  test('under Jest and jsdom', async () => {
    const config = {
      testMatch: ['**/node-redis/jsdom.cjs'],
      transform: {},
      setupFilesAfterEnv: ['ioredis-double/jest'],
    }
    const args = ['-i', '--no-watchman', '--config', JSON.stringify(config)]
    const output = await inMemory(alone, 'node_modules/jest/bin/jest.js', ...args)
    expect(output).toContain('3 passed, 3 total')
    expect(output).not.toMatch(/console\.|did not exit/)
  })

  test('under Vitest', async () => {
    const test = { include: ['node-redis/vitest.mjs'], setupFiles: ['ioredis-double/vitest'] }
    writeFileSync(join(alone, 'vitest.config.mjs'), `export default ${JSON.stringify({ cacheDir: 'cache', test })}`)
    expect(await inMemory(alone, 'node_modules/vitest/vitest.mjs', 'run')).toContain('3 passed (3)')
  })

  test('under node:test', async () => {
    expect(await inMemory(alone, '-r', 'ioredis-double/register', 'node-redis/node-test.cjs')).toMatch(/pass 3\n/)
  })

  test('it gets no warning', async () => {
    expect(await inMemory(alone, 'node-redis/twice.cjs', 'redis4')).toBe('loaded: true\n')
  })
})

test.each(MAJORS)('without the setting, %s gets one warning, and none of the code for it is loaded', async (name) => {
  const { output, port, arrivals } = await besideTrap(both, ['node-redis/twice.cjs', name], {})
  expect(output).toContain('loaded: false')
  expect(output.match(/^ioredis-double: .*/gm)).toEqual([
    expect.stringMatching(`node-redis is connecting to 127.0.0.1:${port} .* intercept: \\['node-redis'\\]`),
  ])
  expect(arrivals).toHaveLength(2)
})
