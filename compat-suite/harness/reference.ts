import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Redis } from 'ioredis'
import { configure } from '../../lib'
import { settings } from '../../lib/controls/settings'
import { listedName, LOAD_FLAGS, type Loadable } from './loadable'
import { addedNames, listsNames, loadedModulesOn, type Names, namesOn, withoutNames } from './modules'
import { freePort } from './ports'
import type { Observation } from './scenario'
import { checkRelease, CHOSEN, isDefaultVersion, RELEASE } from './version'

const IMAGE = process.env.COMPAT_IMAGE || `redis:${RELEASE}`
const FLAGS = ['--save', '', ...(CHOSEN === '6.0' ? [] : ['--enable-debug-command', 'yes'])]

interface Started {
  url: string
  stop(): Promise<void>
}

/** Tells the double that clients are meant to reach this address over the network. */
function markAsReal(address: string | number): void {
  configure({ passthrough: [...settings.passthrough, address] })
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
    child.stderr!.on('data', (chunk) => (log += chunk))
    child.stdout!.on('data', (chunk) => {
      log += chunk
      if (/Ready to accept connections|Sentinel ID is/.test(log)) resolve()
    })
    child.on('error', (cause) => reject(new Error(`Could not start Redis ${RELEASE}: ${cause.message}`)))
    child.on('close', () => reject(new Error(`Redis stopped before it was ready:\n${log}`)))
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
    configure({ passthrough: settings.passthrough.filter((each) => each !== port) })
    await stopProcess(child)
    rmSync(dir, { recursive: true, force: true })
  }
  await untilReady(child)
  markAsReal(port)
  return { url: `redis://127.0.0.1:${port}`, port, dir, stop }
}

/** The official image's entry point loads its modules, so a `bare` server is started without it. */
async function startContainer({ bare }: { bare: boolean }): Promise<Started> {
  const port = await freePort()
  const name = `ioredis-double-${process.pid}-${port}`
  const options = ['--rm', '--name', name, '--publish', `127.0.0.1:${port}:6379`]
  const program = bare ? ['--entrypoint', 'redis-server', IMAGE] : [IMAGE, 'redis-server']
  // Clients arrive from the bridge's address, which protected mode refuses.
  const child = spawn('docker', ['run', ...options, ...program, ...FLAGS, '--protected-mode', 'no'])
  await untilReady(child)
  markAsReal(port)
  const stop = async () => {
    execFileSync('docker', ['rm', '--force', '--volumes', name])
    await stopProcess(child)
  }
  return { url: `redis://127.0.0.1:${port}`, stop }
}

const dockerAnswers = () => spawnSync('docker', ['version'], { stdio: 'ignore', timeout: 10_000 }).status === 0

/** A named image is never passed over: without Docker, the run fails. */
const usesContainer = () => isDefaultVersion && (Boolean(process.env.COMPAT_IMAGE) || dockerAnswers())

/** The official image has them, and so has a `redis-server` that is given their files. */
export const mayHaveModules = (): boolean =>
  isDefaultVersion && (LOAD_FLAGS.length > 0 || (IMAGE.startsWith('redis:') && usesContainer()))

function startOwn(options: { bare: boolean }): Promise<Started> {
  return usesContainer() ? startContainer(options) : startRedisProcess(options.bare ? [] : LOAD_FLAGS)
}

function start(): Promise<Started> {
  const url = process.env.COMPAT_REDIS_URL
  if (url) markAsReal(url)
  return url ? Promise.resolve({ url, stop: () => Promise.resolve() }) : startOwn({ bare: false })
}

/** Redis does not say which parameters are a module's, so a server without modules is asked for its own names. */
async function namesAddedByModules(redis: Redis): Promise<Names> {
  const started = await startOwn({ bare: true })
  const bare = new Redis(started.url)
  try {
    await checkVersion(bare)
    return addedNames(await namesOn(redis), await namesOn(bare))
  } finally {
    bare.disconnect()
    await started.stop()
  }
}

async function checkVersion(redis: Redis): Promise<void> {
  checkRelease(await redis.info('server'))
}

/** A real Redis that can be put back to its first state between cases. */
export class Reference {
  private moduleNames?: Names

  private constructor(
    private readonly started: Started,
    private admin: Redis,
    private readonly initialConfig: Map<string, string>,
    private readonly modules: string[],
  ) {}

  static async start(): Promise<Reference> {
    const started = await start()
    const admin = new Redis(started.url, { retryStrategy: () => 5 })
    try {
      await checkVersion(admin)
      return new Reference(started, admin, await readConfig(admin), await loadedModulesOn(admin))
    } catch (error) {
      admin.disconnect()
      await started.stop()
      throw error
    }
  }

  get url(): string {
    return this.started.url
  }

  has(module: Loadable): boolean {
    return this.modules.includes(listedName(module))
  }

  async reset(): Promise<void> {
    const send = (line: string) => this.admin.call(...(line.split(' ') as [string]))
    // An older server lacks some of these, and with them the state that they clear.
    const run = (line: string) => (isDefaultVersion ? send(line) : send(line).catch(() => undefined))
    await run('CLIENT UNPAUSE')
    for (const [name, value] of await readConfig(this.admin)) {
      const initial = this.initialConfig.get(name)!
      if (value !== initial) await this.admin.config('SET', name, initial)
    }
    // A generated name need not be UTF-8.
    const users = ((await this.admin.callBuffer('ACL', 'USERS')) as Buffer[]).filter((user) => `${user}` !== 'default')
    if (users.length > 0) await this.admin.call('ACL', 'DELUSER', ...users)
    // On 7.0 the rule `reset` leaves a flag that a new server's default user lacks.
    const isDefaultUntouched = ((await run('ACL LIST')) as string[]).includes('user default on nopass ~* &* +@all')
    const lines = [
      ...(isDefaultUntouched ? [] : [`ACL SETUSER default reset on nopass ~* ${CHOSEN === '6.0' ? '' : '&* '}+@all`]),
      'CLIENT KILL TYPE normal',
      'CLIENT KILL TYPE pubsub',
      'DEBUG SET-ACTIVE-EXPIRE 1',
      ...['FLUSHALL', 'SCRIPT FLUSH', 'FUNCTION FLUSH'],
      ...['ACL LOG RESET', 'SLOWLOG RESET', 'LATENCY RESET', 'CONFIG RESETSTAT'],
    ]
    await Promise.all(lines.map(run))
  }

  /** What a case would have observed if this server had loaded no modules. Call it once the case has ended. */
  async withoutModules(observations: Observation[]): Promise<Observation[]> {
    if (this.modules.length === 0 || !observations.some(listsNames)) return observations
    const added = (this.moduleNames ??= await namesAddedByModules(this.admin))
    return observations.map((observation) => withoutNames(observation, added))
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
