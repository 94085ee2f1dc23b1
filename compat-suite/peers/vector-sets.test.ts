// Vector sets in payloads and files, from the double to the real server and back.
import { Redis as RealRedis } from 'ioredis'
import { Redis, Server } from '../../lib'
import { Random } from '../../lib/structures/random'
import { filesIn, folderWith, loggingIn, serverIn } from '../harness/folders'
import { startRedisProcess } from '../harness/reference'
import { CHOSEN } from '../harness/version'

const SIZE = 400
const DIMENSIONS = 12
const NAMES = Array.from({ length: SIZE }, (_, i) => `e${i}`)
const LOGGING = ['--appendonly', 'yes', '--appendfsync', 'always']

/** By key: what VADD has before the vector and after the name. */
const KINDS: Record<string, [before: string[], after: string[]]> = {
  bytes: [[], []],
  floats: [[], ['NOQUANT']],
  bits: [[], ['BIN']],
  sparse: [[], ['NOQUANT', 'M', '4']],
  reduced: [['REDUCE', '8'], ['NOQUANT']],
}

const clients: RealRedis[] = []
const stops: (() => Promise<unknown>)[] = []

afterEach(async () => {
  for (const client of clients.splice(0)) client.disconnect()
  for (const stop of stops.splice(0)) await stop()
})

async function real(dir = folderWith(), flags: string[] = []) {
  const started = await startRedisProcess(['--dir', dir, '--sanitize-dump-payload', 'yes', ...flags])
  stops.push(() => started.stop())
  clients.push(new RealRedis(started.url, { protocol: 2 }))
  return clients.at(-1)!
}

function double(server = new Server()) {
  clients.push(new Redis({ server, protocol: 2 }))
  return clients.at(-1)!
}

/** Vectors in eight clusters, of which some are replaced and some removed. */
async function fill(redis: RealRedis) {
  const random = new Random(1)
  const centres = Array.from({ length: 8 }, () => Array.from({ length: DIMENSIONS }, () => 4 * random.fraction() - 2))
  const pipeline = redis.pipeline()
  for (const [key, [before, after]] of Object.entries(KINDS)) {
    for (const [i, name] of [...NAMES, 'gone', ...NAMES.slice(0, 20)].entries()) {
      const values = centres[i % 8].map((each) => each + random.fraction() - 0.5)
      const attributes = i % 3 === 0 && key !== 'bits' ? ['SETATTR', `{"i":${i}}`] : []
      pipeline.call('VADD', key, ...before, 'VALUES', DIMENSIONS, ...values, name, ...after, ...attributes)
    }
    pipeline.call('VREM', key, 'gone')
  }
  expect((await pipeline.exec())!.filter(([error]) => error)).toEqual([])
}

async function read(redis: RealRedis) {
  const pipeline = redis.pipeline()
  for (const key of Object.keys(KINDS)) {
    pipeline.call('VCARD', key).call('VSIM', key, 'ELE', 'e1', 'FILTER', '.i < 200', 'WITHSCORES', 'TRUTH', 'COUNT', 3)
    for (const name of NAMES) pipeline.callBuffer('VEMB', key, name, 'RAW').call('VGETATTR', key, name)
  }
  return (await pipeline.exec())!.map(([error, reply]) => JSON.stringify(error?.message ?? reply))
}

/** Redis walks the graph that the double wrote, and can go on changing it. */
async function expectWorkingGraph(redis: RealRedis) {
  for (const [key, [before, after]] of Object.entries(KINDS)) {
    const reached = (await redis.call('VSIM', key, 'ELE', 'e0', 'COUNT', SIZE)) as string[]
    expect(reached.sort()).toEqual([...NAMES].sort())
    let found = 0
    for (const name of NAMES) {
      const best = async (...how: string[]) =>
        ((await redis.call('VSIM', key, 'ELE', name, 'COUNT', 1, 'WITHSCORES', ...how)) as string[])[1]
      if ((await best()) === (await best('TRUTH'))) found++
    }
    expect(found / SIZE).toBeGreaterThanOrEqual(0.99)
    for (const name of NAMES) {
      await redis.call('VADD', key, ...before, 'VALUES', DIMENSIONS, ...Array(DIMENSIONS).fill(1), 'new', ...after)
      await redis.call('VREM', key, name)
    }
    expect(await redis.call('VSIM', key, 'ELE', 'new')).toEqual(['new'])
  }
}

async function transfer(from: RealRedis, to: RealRedis) {
  for (const key of Object.keys(KINDS)) await to.restore(key, 0, (await from.dumpBuffer(key))!)
  expect(await read(to)).toEqual(await read(from))
}

const describeWithType = CHOSEN === '8.0' || CHOSEN === '8.6' ? describe : describe.skip

describeWithType('vector sets', () => {
  jest.setTimeout(60_000)

  test("Redis restores and searches the double's payloads", async () => {
    const [from, to] = [double(), await real()]
    await fill(from)
    await transfer(from, to)
    await expectWorkingGraph(to)
  })

  test("the double restores Redis's payloads, and gives them back", async () => {
    const [from, between] = [await real(), double()]
    await fill(from)
    await transfer(from, between)
    await from.flushall()
    await transfer(between, from)
    await expectWorkingGraph(from)
  })

  test.each([
    ['snapshot', []],
    ['log', LOGGING],
  ])("Redis loads and searches the double's %s", async (_, flags) => {
    const dir = folderWith()
    const from = double(loggingIn(dir))
    await fill(from)
    await from.save()
    const to = await real(folderWith(filesIn(dir)), flags)
    expect(await read(to)).toEqual(await read(from))
    if (flags !== LOGGING) await expectWorkingGraph(to)
  })

  test("the double loads Redis's snapshot", async () => {
    const dir = folderWith()
    const from = await real(dir)
    await fill(from)
    await from.save()
    expect(await read(double(serverIn(folderWith(filesIn(dir)))))).toEqual(await read(from))
  })
})
