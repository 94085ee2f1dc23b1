import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Server } from '../../lib'
import { dial, scratchFolder, startCommand } from './support'

const start = (dir: string, ...args: string[]) => startCommand(dir, ['--port', '0', ...args])
const integers = Array.from({ length: 200 }, (_, i) => i + 1)

/** A folder with `count` lists and as many sets, of the integers 1 to 200. */
function folderOf(count: number, config: Record<string, string> = {}) {
  const dir = scratchFolder()
  const server = new Server({ config: { dir, ...config } })
  for (let i = 0; i < count; i++) {
    server.call('RPUSH', `list:${i}`, ...integers)
    server.call('SADD', `set:${i}`, ...integers)
  }
  server.call('SAVE')
  server.stop()
  return dir
}

test('a snapshot that fits maxmemory in Redis loses no key', async () => {
  // A tenth of 5,000 of each under 10 MB: the limit leaves a tenth of the room that 10 MB leaves for data.
  const run = await start(folderOf(500), '--maxmemory', '1600kb', '--maxmemory-policy', 'allkeys-lru')
  expect(await dial(run.port).ask('DBSIZE')).toBe(':1000')
  expect(run.output).not.toContain('maxmemory')
})

test('a snapshot that does not fit is warned of, and then evicted from', async () => {
  const run = await start(folderOf(100), '--maxmemory', '700kb', '--maxmemory-policy', 'allkeys-lru')
  expect(run.output).toMatch(/warning: .* maxmemory is 716800. Under allkeys-lru, keys will be evicted/)
  expect(Number((await dial(run.port).ask('DBSIZE')).slice(1))).toBeLessThan(200)
})

test('a log that does not fit is warned of, and writes are refused', async () => {
  const run = await start(folderOf(100, { appendonly: 'yes' }), '--appendonly', 'yes', '--maxmemory', '700kb')
  expect(run.output).toContain('Under noeviction, no key is lost')
  const client = dial(run.port)
  expect([await client.ask('SET k v'), await client.ask('DBSIZE')]).toEqual([expect.stringMatching(/^-OOM/), ':200'])
})

test('a seed that does not fit is warned of', async () => {
  const dir = scratchFolder()
  writeFileSync(join(dir, 'seed.json'), JSON.stringify({ a: 'x'.repeat(100_000), b: 'y' }))
  const run = await start(dir, '--load', 'seed.json', '--maxmemory', '700kb', '--maxmemory-policy', 'volatile-lru')
  expect(run.output).toContain('Under volatile-lru, keys with a TTL will be evicted')
  expect(await dial(run.port).ask('DBSIZE')).toBe(':2')
})

const infoField = (server: Server, name: string) =>
  Number(new RegExp(`${name}:(\\d+)`).exec(server.call('INFO', 'memory') as string)![1])

test('INFO counts what a held replica has yet to be given', () => {
  const [primary, replica] = [new Server(), new Server()]
  replica.replication.follow(primary)
  replica.replication.hold()
  primary.call('SET', 'k', 'x'.repeat(1000))
  expect(infoField(primary, 'mem_total_replication_buffers')).toBeGreaterThan(1000)
  replica.replication.release()
  expect(infoField(primary, 'mem_total_replication_buffers')).toBe(0)
})
