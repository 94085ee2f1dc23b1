import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { watch } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis } from 'ioredis'
import { filesIn, folderWith } from '../../compat-suite/harness/folders'
import { configure } from '../../lib'

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 4)
const WRITERS = ['a', 'b', 'c', 'd']
const SCRIPT = "redis.call('RPUSH', KEYS[2], 'x') return redis.call('INCR', KEYS[1])"

const commandLine = (dir: string) => [
  join(__dirname, '../../dist/cli.js'),
  ...['--port', '0', '--dir', dir, '--appendonly', 'yes', '--appendfsync', 'always'],
]

async function start(dir: string) {
  const child = spawn(process.execPath, commandLine(dir))
  const exited = once(child, 'exit')
  let output = ''
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (chunk) => (output += chunk))
    child.stdout.on('data', (chunk) => {
      const found = /(redis:\/\/\S+)\s/.exec((output += chunk))
      if (found) resolve(found[1])
    })
    void exited.then(() => reject(new Error(`The server did not start:\n${output}`)))
  })
  configure({ passthrough: ['127.0.0.1:*'] })
  const connect = () => new Redis(url, { retryStrategy: () => null }).on('error', () => {})
  return { connect, kill: () => (child.kill('SIGKILL'), exited) }
}

/** Each write adds one to a counter and one element to a list, in a transaction or a script. */
async function writeUntilKilled(redis: Redis, name: string, acknowledged: Record<string, number>) {
  for (let i = 0; ; i++) {
    const write =
      i % 2 === 0
        ? redis.eval(SCRIPT, 2, name, `${name}:list`)
        : redis
            .multi()
            .incr(name)
            .rpush(`${name}:list`, 'x')
            .exec()
            .then((replies) => replies![0][1])
    const count = await write.catch(() => undefined)
    if (count === undefined) return
    acknowledged[name] = count as number
  }
}

test(
  `${ROUNDS} rounds of kill -9 lose no acknowledged write and leave no half transaction`,
  async () => {
    const dir = folderWith()
    const acknowledged = Object.fromEntries(WRITERS.map((name) => [name, 0]))
    let interruptedRewrites = 0
    for (let round = 0; round <= ROUNDS; round++) {
      const { connect, kill } = await start(dir)
      try {
        const admin = connect()
        for (const name of WRITERS) {
          const count = Number(await admin.get(name))
          expect([0, 1]).toContain(count - acknowledged[name])
          expect(await admin.llen(`${name}:list`)).toBe(count)
          acknowledged[name] = count
        }
        if (round === ROUNDS) break
        const namesBefore = Object.keys(filesIn(dir))
        const before = acknowledged.d
        const load = WRITERS.map((name) => writeUntilKilled(connect(), name, acknowledged))
        while (acknowledged.d < before + 3) await sleep(5)
        await sleep((round * 7) % 30)
        if (round % 2 === 1) {
          // A rewrite creates or renames a file at each of its steps. Each round dies at another.
          const watcher = watch(join(dir, 'appendonlydir'))
          let steps = (round >> 1) % 12
          const reached = new Promise((done) =>
            watcher.on('change', (type) => type === 'rename' && steps-- === 0 && done(kill())),
          )
          await Promise.race([reached, admin.bgrewriteaof().catch(() => {})])
          watcher.close()
        }
        await kill()
        await Promise.all(load)
        const names = Object.keys(filesIn(dir))
        if (names.length > 3 && names.some((name) => !namesBefore.includes(name))) interruptedRewrites++
      } finally {
        await kill()
      }
    }
    if (process.env.CRASH_ROUNDS) console.log({ acknowledged, interruptedRewrites })
  },
  20_000 + ROUNDS * 3000,
)

test('a corrupt file ends the command with its name and the cause', () => {
  const files = { 'dump.rdb': 'REDIS0011\x00\x01k' }
  const dir = folderWith(files)
  const { status, stderr } = spawnSync(process.execPath, commandLine(dir), { encoding: 'utf8', timeout: 10_000 })
  expect([status, stderr]).toEqual([1, expect.stringMatching(/dump\.rdb: unexpected end of data/)])
  expect(filesIn(dir)).toEqual(files)
})
