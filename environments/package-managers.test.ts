// A project that has ioredis only through BullMQ, under package managers that show a package only what it declares.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runBesideListener, runInMemory } from './listener'
import { dependencies } from './package.json'
import { emptyProject, installed, tarball } from './project'
import { startRegistry } from './registry'

const node = process.execPath
const pnpm = [node, join(installed, 'pnpm/bin/pnpm.cjs')]
const yarn = [node, join(installed, '@yarnpkg/cli-dist/bin/yarn.js')]

const registry = startRegistry()
afterAll(async () => (await registry).close())

const newProject = (more = {}) =>
  emptyProject({ dependencies: { bullmq: dependencies.bullmq, 'ioredis-double': `file:${tarball}`, ...more } })

async function installWithPnpm(...flags: string[]): Promise<string> {
  const folder = newProject()
  const apart = [`--registry=${(await registry).url}`, '--store-dir=store', '--cache-dir=cache']
  await runInMemory(folder, ...pnpm, 'install', '--ignore-scripts', ...apart, ...flags)
  return folder
}

async function installWithYarn(more = {}): Promise<string> {
  const folder = newProject(more)
  const settings = {
    nodeLinker: 'pnp',
    npmRegistryServer: (await registry).url,
    unsafeHttpWhitelist: ['127.0.0.1'],
    npmMinimalAgeGate: 0,
    globalFolder: 'store',
    enableScripts: false,
    enableImmutableInstalls: false,
  }
  writeFileSync(join(folder, '.yarnrc.yml'), JSON.stringify(settings))
  await runInMemory(folder, ...yarn, 'install')
  return folder
}

const QUEUE = ['--require', 'ioredis-double/register', 'programs/queue.mjs']
const OWN_CLIENT = 'programs/own-client.cjs'

test.concurrent.each([
  ['as it comes', []],
  ['with no added peers and no hoisting', ['--config.auto-install-peers=false', '--no-hoist']],
])("under pnpm %s, BullMQ and the package's own client work", async (_, flags) => {
  const folder = await installWithPnpm(...flags)
  expect(await runInMemory(folder, node, ...QUEUE)).toBe('[2,"1"]\n')
  expect(await runInMemory(folder, node, OWN_CLIENT)).toBe('PONG\n')
})

test.concurrent("under Yarn Plug'n'Play, BullMQ works, and the package's own client says what to add", async () => {
  const folder = await installWithYarn()
  expect(await runInMemory(folder, ...yarn, 'node', ...QUEUE)).toBe('[2,"1"]\n')
  expect(await runBesideListener(folder, ...yarn, 'node', OWN_CLIENT)).toEqual({
    output: expect.stringContaining("Add 'ioredis' to them"),
    hasFailed: true,
    connections: 0,
  })
})

test.concurrent("under Yarn Plug'n'Play, the package's own client works once ioredis is added", async () => {
  const folder = await installWithYarn({ ioredis: dependencies.ioredis })
  expect(await runInMemory(folder, ...yarn, 'node', OWN_CLIENT)).toBe('PONG\n')
})
