// The ways to start a child, and what the child is left with.
import { exec, execFile, execFileSync, execSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { promisify } from 'node:util'
import threads from 'node:worker_threads'
import { double, root, startPuppet, useTrap } from './support'

const { configure, getServer, resetAll } = double
const trap = useTrap()
const nodeTrap = useTrap()
const node = process.execPath
const cwd = root
const output = async (args: string[], options = {}) =>
  (await promisify(execFile)(node, args, { cwd, timeout: 20_000, ...options })).stdout

/** A program that prints the next number, or why it cannot. */
const counter = () =>
  `const redis = new (require('ioredis'))(${trap.port}).on('error', () => {});` +
  `redis.incr('n').then(String, String).then(console.log).then(() => redis.disconnect())`

const socketPath = () => globalThis[Symbol.for('ioredis-double.link')].socket

beforeEach(() => configure({ intercept: ['child-processes'] }))
afterEach(resetAll)

test('spawn, exec and execFile reach the parent, with any environment, and keep their promises', async () => {
  const outputs = await Promise.all([
    text(spawn(node, ['-e', counter()], { cwd, env: {} }).stdout),
    promisify(exec)(`"${node}" -e "${counter()}"`, { cwd }).then(({ stdout }) => stdout),
    output(['-e', counter()], { env: { NODE_OPTIONS: '--no-deprecation' } }),
  ])
  expect(outputs.sort()).toEqual(['1\n', '2\n', '3\n'])
  expect(getServer(trap.port).call('GET', 'n')).toBe('3')
})

test('so do grandchildren, even one that blocks its own parent, and their threads', async () => {
  const inThread = `new (require('worker_threads').Worker)(${JSON.stringify(counter())}, { eval: true, env: {} })`
  const program = `
    import { execFileSync } from 'node:child_process'
    process.stdout.write(execFileSync(process.execPath, ['-e', ${JSON.stringify(inThread)}], { env: {} }))`
  expect(await output(['--input-type=module', '-e', program])).toBe('1\n')
  expect(getServer(trap.port).call('GET', 'n')).toBe('1')
})

test('a thread of a subclass reaches the parent, with a shared environment too', async () => {
  class Mine extends threads.Worker {}
  const thread = new Mine(counter(), { eval: true, stdout: true, env: threads.SHARE_ENV })
  expect([thread instanceof Mine, thread instanceof threads.Worker]).toEqual([true, true])
  expect(await text(thread.stdout)).toBe('1\n')
})

test('a thread inherits the flags of a process that has some which no thread can be given', async () => {
  const inThread = `console.log(process.execArgv.includes('--no-deprecation')); ${counter()}`
  const program = `
    const { configure, getServer } = require('./dist')
    configure({ intercept: ['child-processes'] })
    getServer(${trap.port}).call('SET', 'n', 41)
    new (require('worker_threads').Worker)(${JSON.stringify(inThread)}, { eval: true })`
  configure({ intercept: [] })
  const flags = ['--title', 'a title', '--expose-gc', '--no-deprecation']
  expect(await output([...flags, '-e', program])).toBe('true\n42\n')
})

test.each([[{}], [{ NODE_OPTIONS: '' }], [{ NODE_OPTIONS: '--no-deprecation', A: 'b=c' }]])(
  'a child with no client has the environment %j that it was given, and has loaded only the preload',
  async (env) => {
    const program = `JSON.stringify([process.env, process.execArgv.length, Object.keys(require.cache)])`
    expect(JSON.parse(await output(['-p', program], { env }))).toEqual([env, 2, [join(root, 'dist/preload.js')]])
  },
)

test('a thread has the flags and the environment that it was given', async () => {
  const run = startPuppet('thread', { execArgv: ['--no-deprecation'], env: { A: 'b' } })
  expect(await run(() => [process.execArgv, process.env])).toEqual([['--no-deprecation'], { A: 'b' }])
})

test("wrong arguments get Node's own errors", () => {
  expect(() => spawnSync(node, ['-v'], 'wrong' as never)).toThrow('"options" argument must be of type object')
  expect(() => new threads.Worker('', { eval: true, execArgv: 'wrong' as never })).toThrow('options.execArgv')
  expect(() => new threads.Worker('', { eval: true, execArgv: ['--wrong'] })).toThrow('invalid execArgv flags: --wrong')
})

test('a client whose parent is blocked fails at once, and says why', () => {
  const options = { cwd, encoding: 'utf8', timeout: 20_000 } as const
  const ofCluster = counter().replace(`)(${trap.port})`, `.Cluster)([${trap.port}])`)
  for (const printed of [
    spawnSync(node, ['-e', counter()], options).stdout,
    execSync(`"${node}" -e "${counter()}"`, options),
    execFileSync(node, ['-e', ofCluster], { ...options, env: {} }),
  ]) {
    expect(printed).toMatch(/^Error: ioredis-double: .* started it with spawnSync, execSync or execFileSync/)
  }
  expect(execFileSync(node, { input: 'console.log(7)', encoding: 'utf8' })).toBe('7\n')
})

test("taking the setting back removes the private socket, and a child's clients fail and say why", async () => {
  const run = startPuppet()
  const path = await run(socketPath)
  expect(statSync(dirname(path)).mode & 0o777).toBe(0o700)
  double.getCluster(nodeTrap.port)
  await run(
    async (plainPort, port) => {
      const Redis = require('ioredis')
      const clients = [
        new Redis(plainPort, { maxRetriesPerRequest: null }),
        new Redis.Cluster([{ host: 'localhost', port }]),
      ]
      for (const client of clients) await client.ping()
      globalThis.waits = clients.map((client) => {
        const reason = new Promise((resolve) => client.on('error', resolve))
        return client.blpop('never', 0).catch(() => reason.then(String))
      })
    },
    trap.port,
    nodeTrap.port,
  )

  configure({ intercept: [] })
  expect(existsSync(dirname(path))).toBe(false)
  const messages = await run(() => Promise.all(globalThis.waits))
  expect(messages).toEqual(Array(2).fill(expect.stringContaining("the parent's in-memory servers are gone")))
})

test('without the setting, a child gets nothing', async () => {
  configure({ intercept: [] })
  const { stdout } = await promisify(execFile)('/usr/bin/env', { env: { A: 'b' } })
  expect([stdout, execFileSync('/usr/bin/env', { env: { A: 'b' }, encoding: 'utf8' })]).toEqual(['A=b\n', 'A=b\n'])
  expect(await startPuppet('thread')(() => Object.keys(require.cache).length)).toBe(1)
})

test.each(['not JSON', 'null', '{"kind":"constructor"}', '{"kind":"dial","address":{"host":1}}'])(
  'the request %s gets an error',
  async (line) => {
    const socket = connect(await startPuppet('thread')(socketPath))
    socket.write(`${line}\n`)
    expect(JSON.parse(await text(socket)).error).toContain('could not read')
  },
)

describe('a program', () => {
  const folder = mkdtempSync(join(tmpdir(), 'children-'))
  const sharing = `require('./dist').configure({ intercept: ['child-processes'] });`
  beforeEach(() => configure({ intercept: [] }))
  afterAll(() => rmSync(folder, { recursive: true }))

  test('ends while a child that it has let go is connected, and leaves no socket', async () => {
    const inChild = `
      const redis = new (require('ioredis'))(${trap.port}).on('error', ({ message }) => console.log(message))
      const cluster = new (require('ioredis').Cluster)([${nodeTrap.port}]).on('error', ({ message }) => console.log(message))
      Promise.all([redis.ping(), cluster.subscribe('news')]).then(() => process.send('connected'))`
    const program = `${sharing}
      const options = { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] }
      const child = require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(inChild)}], options)
      child.on('message', () => (console.log(require('fs').readdirSync(process.env.TMPDIR).length), child.disconnect(), child.unref()))`
    expect(await output(['-e', program], { env: { TMPDIR: folder } })).toMatch(/^1\n(.*servers are gone.*\n){2}$/)
    expect(readdirSync(folder)).toEqual([])
  })

  test('does without a temporary folder whose path is too long for a socket, and is told of one that is missing', async () => {
    const program = `${sharing} require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(counter())}], { stdio: 'inherit' })`
    const long = join(folder, 'x'.repeat(120))
    mkdirSync(long)
    expect(await output(['-e', program], { env: { TMPDIR: long } })).toBe('1\n')
    await expect(output(['-e', program], { env: { TMPDIR: join(folder, 'missing') } })).rejects.toThrow('Set TMPDIR')
  })
})

test('a child that is killed leaves no client behind', async () => {
  const run = startPuppet()
  await run((port) => new (require('ioredis'))(port).subscribe('news'), trap.port)
  const subscribers = () => getServer(trap.port).call('PUBSUB', 'NUMSUB', 'news')[1]
  expect(subscribers()).toBe(1)
  run.child.kill('SIGKILL')
  await once(run.child, 'exit')
  for (let i = 0; i < 200 && subscribers() > 0; i++) await new Promise((resolve) => setTimeout(resolve, 10))
  expect(subscribers()).toBe(0)
})
