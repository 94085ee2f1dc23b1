// Which clients of ioredis and iovalkey the installed package keeps off the network, and where its settings come from.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createProject, packBuild, run } from './install'
import { setTrap } from './trap'

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ioredis-double-')))
const JEST = 'node_modules/jest/bin/jest.js --no-watchman --runInBand'.split(' ')
let tarball: string

jest.setTimeout(120_000)
beforeAll(async () => void (tarball = await packBuild(folder)))
afterAll(() => rmSync(folder, { recursive: true, force: true }))

/** Runs `work` in a new project whose clients are these, by the name of each here. Gives what reached the trap. */
async function inProject(clients: Record<string, string>, work): Promise<string[]> {
  const project = mkdtempSync(join(folder, 'project-'))
  await createProject(project, tarball, 6)
  rmSync(join(project, 'node_modules/ioredis'))
  for (const [name, installed] of Object.entries(clients))
    symlinkSync(join(__dirname, '../../node_modules', installed), join(project, 'node_modules', name))
  const trap = await setTrap()
  const write = (name: string, text: string) => writeFileSync(join(project, name), text)
  write('reach/trap.json', JSON.stringify({ port: trap.port }))
  write('package.json', '{}')
  try {
    await work({ project, write, port: trap.port, node: (...args) => run(project, process.execPath, ...args) })
  } finally {
    trap.close()
  }
  return trap.arrivals
}

const ALL = { ioredis: 'ioredis', ioredis4: 'ioredis4', iovalkey: 'iovalkey' }

test.concurrent('under Jest, second copies and the clients of setupFiles stay in memory', async () => {
  const arrivals = await inProject(ALL, async ({ node }) => {
    const output = await node(...JEST, '--config', 'reach/jest.config.cjs')
    expect(output).toContain('3 passed, 3 total')
    expect(output).not.toMatch(/console\.|did not exit/)
  })
  expect(arrivals).toEqual([])
})

test.concurrent('a client that connected before the entry ran is cut off, with a warning', async () => {
  const arrivals = await inProject(ALL, async ({ node, port }) => {
    const settings = {
      testMatch: ['<rootDir>/reach/connected.cjs'],
      transform: {},
      setupFiles: ['<rootDir>/reach/connected-client.cjs'],
      setupFilesAfterEnv: ['ioredis-double/jest'],
    }
    const output = await node(...JEST, '--config', JSON.stringify(settings))
    expect(output).toMatch(new RegExp(`reached 127.0.0.1:${port} over .* first under setupFiles`))
  })
  expect(arrivals).toEqual([expect.not.stringMatching(/flushall/i)])
})

test.concurrent("vi.mock('ioredis') keeps BullMQ in memory", async () => {
  const arrivals = await inProject(ALL, async ({ node, write }) => {
    write('vitest.config.mjs', "export default { cacheDir: 'cache', test: { include: ['reach/*.test.mjs'] } }")
    expect(await node('node_modules/vitest/vitest.mjs', 'run', '--testTimeout=60000')).toMatch(/Tests +2 passed \(2\)/)
  })
  expect(arrivals).toEqual([])
})

test.concurrent.each([
  ['ioredis 4', 'ioredis', { ioredis: 'ioredis4' }],
  ['iovalkey', 'iovalkey', { iovalkey: 'iovalkey' }],
  ['iovalkey, with the ioredis that npm adds as our peer,', 'iovalkey', ALL],
])('%s can be the only client of a project', async (_, name, clients) => {
  const arrivals = await inProject(clients, async ({ node, write }) => {
    write('package.json', JSON.stringify({ dependencies: { [name]: '*' } }))
    expect(await node('-r', 'ioredis-double/register', 'reach/only-client.cjs', name)).toBe('true 2\n')
  })
  expect(arrivals).toEqual([])
})

test.concurrent('with no client, servers work, and the Redis class says what to add', async () => {
  await inProject({}, async ({ node }) => {
    const program =
      "const { getServer, Redis } = require('ioredis-double'); console.log(getServer().call('PING')); new Redis()"
    await expect(node('-r', 'ioredis-double/register', '-e', program)).rejects.toThrow(/Add 'ioredis'[^]*\nPONG/)
  })
})

test.concurrent('a client whose internals are not as expected fails loudly', async () => {
  const arrivals = await inProject(ALL, async ({ node, port }) => {
    const program = `const Redis = require('iovalkey'); delete Redis.prototype._readyCheck; new Redis(${port}, '127.0.0.1')`
    await expect(node('-r', 'ioredis-double/register', '-e', program)).rejects.toThrow('Redis class has no _readyCheck')
  })
  expect(arrivals).toEqual([])
})

test.concurrent('settings come from the nearest package.json that has them, and then from the variable', async () => {
  await inProject(ALL, async ({ project, write }) => {
    mkdirSync(join(project, 'inner'))
    write('inner/package.json', '{ "devDependencies": { "ioredis-double": "*" } }')
    const ping = (variable = '') => {
      const program =
        "new (require('ioredis'))(1, { retryStrategy: null }).on('error', () => {}).ping().then(console.log, () => console.log('refused'))"
      const node = [process.execPath, '-r', 'ioredis-double/register', '-e', program]
      return run(join(project, 'inner'), 'env', `IOREDIS_DOUBLE=${variable}`, ...node)
    }
    write('package.json', '\ufeff{\r\n"ioredis-double": { "unknownAddresses": "refuse" }\r\n}')
    expect(await ping()).toBe('refused\n')
    expect(await ping('{"unknownAddresses":"create"}')).toBe('PONG\n')
    await expect(ping('refuse')).rejects.toThrow('the variable IOREDIS_DOUBLE is not JSON')
    write('package.json', '{ "ioredis-double": { "passthrough": 6390 } }')
    await expect(ping()).rejects.toThrow(`'passthrough' in ${join(project, 'package.json')} must be an array`)
  })
})
