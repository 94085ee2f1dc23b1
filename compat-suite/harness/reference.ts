import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Redis } from 'ioredis'

export const VERSION = '8.0.2'
const IMAGE = `redis:${VERSION}`
const FLAGS = ['--save', '', '--enable-debug-command', 'yes']

interface Started {
  url: string
  stop(): Promise<void>
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await new Promise((resolve) => probe.close(resolve))
  return port
}

async function stopProcess(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return
  child.kill('SIGKILL')
  await once(child, 'exit')
}

/** Resolves once the child itself says that it listens, so a stranger on the same port is never taken for it. */
function untilReady(child: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = ''
    child.stdout!.on('data', (chunk) => {
      log += chunk
      if (/Ready to accept connections|Sentinel ID is/.test(log)) resolve()
    })
    child.on('error', (cause) => reject(new Error(`Could not start Redis ${VERSION}: ${cause.message}`)))
    child.on('exit', () => reject(new Error(`Redis stopped before it was ready:\n${log}`)))
  })
}

/** Starts `redis-server` from PATH on a free loopback port, in a folder of its own. A sentinel needs a `configFile`. */
export async function startRedisProcess(
  flags: string[] = [],
  configFile?: string,
): Promise<Started & { port: number; dir: string }> {
  const port = await freePort()
  const dir = mkdtempSync(join(tmpdir(), 'ioredis-double-'))
  const files = configFile === undefined ? [] : [join(dir, 'redis.conf')]
  for (const file of files) writeFileSync(file, configFile!)
  const child = spawn('redis-server', [
    ...files,
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--dir',
    dir,
    ...FLAGS,
    ...flags,
  ])
  const stop = async () => {
    await stopProcess(child)
    rmSync(dir, { recursive: true, force: true })
  }
  await untilReady(child)
  return { url: `redis://127.0.0.1:${port}`, port, dir, stop }
}

async function startContainer(): Promise<Started> {
  const port = await freePort()
  const name = `ioredis-double-${process.pid}-${port}`
  const publish = `127.0.0.1:${port}:6379`
  const child = spawn('docker', ['run', '--rm', '--name', name, '-p', publish, IMAGE, 'redis-server', ...FLAGS])
  await untilReady(child)
  const stop = async () => {
    execFileSync('docker', ['rm', '--force', name])
    await stopProcess(child)
  }
  return { url: `redis://127.0.0.1:${port}`, stop }
}

function start(): Promise<Started> {
  const url = process.env.COMPAT_REDIS_URL
  if (url) return Promise.resolve({ url, stop: () => Promise.resolve() })
  const dockerAnswers = spawnSync('docker', ['version'], { stdio: 'ignore', timeout: 10_000 }).status === 0
  return dockerAnswers ? startContainer() : startRedisProcess()
}

/** A real Redis that can be put back to its first state between cases. */
export class Reference {
  private constructor(
    private readonly started: Started,
    private admin: Redis,
    private readonly initialConfig: Map<string, string>,
  ) {}

  static async start(): Promise<Reference> {
    const started = await start()
    const admin = new Redis(started.url, { retryStrategy: () => 5 })
    const version = /redis_version:(\S+)/.exec(await admin.info('server'))?.[1]
    const reference = new Reference(started, admin, await readConfig(admin))
    if (version === VERSION) return reference
    await reference.stop()
    throw new Error(`The compat suite needs Redis ${VERSION}, and found ${version}`)
  }

  get url(): string {
    return this.started.url
  }

  async reset(): Promise<void> {
    const run = (line: string) => this.admin.call(...(line.split(' ') as [string]))
    await run('CLIENT UNPAUSE')
    for (const [name, value] of await readConfig(this.admin)) {
      const initial = this.initialConfig.get(name)!
      if (value !== initial) await this.admin.config('SET', name, initial)
    }
    const users = (await run('ACL USERS')) as string[]
    const lines = [
      ...users.filter((user) => user !== 'default').map((user) => `ACL DELUSER ${user}`),
      'ACL SETUSER default reset on nopass ~* &* +@all',
      'CLIENT KILL TYPE normal',
      'CLIENT KILL TYPE pubsub',
      'DEBUG SET-ACTIVE-EXPIRE 1',
      ...['FLUSHALL', 'SCRIPT FLUSH', 'FUNCTION FLUSH'],
      ...['ACL LOG RESET', 'SLOWLOG RESET', 'LATENCY RESET', 'CONFIG RESETSTAT'],
    ]
    await Promise.all(lines.map(run))
  }

  async stop(): Promise<void> {
    this.admin.disconnect()
    await this.started.stop()
  }
}

async function readConfig(admin: Redis): Promise<Map<string, string>> {
  const flat = (await admin.call('CONFIG', 'GET', '*')) as string[]
  return new Map(flat.flatMap((name, i) => (i % 2 === 0 ? [[name, flat[i + 1]] as const] : [])))
}
