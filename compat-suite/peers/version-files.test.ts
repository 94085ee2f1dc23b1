// The files of the version that COMPAT_VERSION names, from the double to its real server and back.
import { setTimeout as sleep } from 'node:timers/promises'
import { Redis } from 'ioredis'
import { call, type Caller, dataOfEveryKind, lenient, readData, run, writesOfAnyVersion } from '../harness/dataset'
import { filesIn, folderWith, loggingIn, serverIn } from '../harness/folders'
import { startRedisProcess } from '../harness/reference'

const LOGGING = ['--appendonly', 'yes', '--appendfsync', 'always']
const DAY = 86_400

async function withReal<T>(dir: string, flags: string[], use: (real: Caller) => Promise<T>): Promise<T> {
  const started = await startRedisProcess(['--dir', dir, ...flags])
  const redis = new Redis(started.url, { protocol: 2 })
  try {
    return await use(redis)
  } finally {
    redis.disconnect()
    await started.stop()
  }
}

async function fill(server: Caller) {
  const dataOf = (prefix: string) => [...dataOfEveryKind(prefix), ...writesOfAnyVersion(prefix)]
  await run(lenient(server), [...dataOf('a'), 'BGREWRITEAOF'])
  while (/aof_rewrite_(in_progress|scheduled):1/.test(await call<string>(server, 'INFO'))) await sleep(10)
  await run(lenient(server), dataOf('b'))
  await run(server, ['SAVE'])
}

/** With each TTL in days, since Redis 6 cannot tell the time of an expiry. */
async function read(server: Caller) {
  const data = await readData(lenient(server))
  for (const key of await call(server, 'KEYS', '*'))
    data[`TTL ${key}`] = Math.ceil((await call<number>(server, 'TTL', key)) / DAY)
  expect(Object.keys(data).length).toBeGreaterThan(150)
  return data
}

describe.each([
  ['snapshot', [], serverIn],
  ['log', LOGGING, loggingIn],
])('a %s', (_, flags, double) => {
  test("of the double's opens in the real server", async () => {
    const dir = folderWith()
    const server = loggingIn(dir)
    await fill(server)
    expect(await withReal(folderWith(filesIn(dir)), flags, read)).toEqual(await read(server))
  })

  test("of the real server's opens in the double", async () => {
    const dir = folderWith()
    await withReal(dir, LOGGING, fill)
    expect(await read(double(folderWith(filesIn(dir))))).toEqual(await withReal(dir, flags, read))
  })
})
