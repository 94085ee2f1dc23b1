import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Server } from '../../lib'
import { announcedHost } from '../../lib/controls/announced'
import { dial, scratchFolder, startCommand, until } from './support'

jest.setTimeout(30_000)

async function start(flags: string, files = {}) {
  const dir = scratchFolder()
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text as string)
  const run = await startCommand(dir, `--port 0 ${flags}`.split(' '))
  const nodes = Array.from(run.output.matchAll(/^redis:\/\/127\.0\.0\.1:(\d+) (\w+)/gm), ([, port, role]) => ({
    port: Number(port),
    role,
    ...dial(Number(port)),
  }))
  return { run, nodes, dir }
}

test('a cluster takes its seed, parameters and users, and touches no data file', async () => {
  const files = { 'seed.json': '{"a":1,"b":{"$stream":{}}}', 'dump.rdb': 'kept' }
  const flags = '--cluster 2 --load seed.json --monitor --appendonly yes --user ann on >pw ~* +@all --maxclients 50'
  const { run, nodes, dir } = await start(flags, files)
  expect(nodes.map(({ role }) => role)).toEqual(['primary', 'primary', 'replica', 'replica'])
  expect(run.output).toMatch(/no effect in ioredis-double: appendonly\n.*data is lost/)
  for (const { ask } of nodes) {
    expect([await ask('AUTH ann pw'), await ask('DBSIZE')]).toEqual(['+OK', ':1'])
    expect(await ask('CONFIG GET maxclients')).toMatch(/\n50$/)
    await ask('SAVE')
  }
  expect(await nodes[0].ask('GET a')).toBe(`-MOVED 15495 127.0.0.1:${nodes[1].port}`)
  expect(await nodes[1].ask('INCR a')).toBe(':2')
  await until(() => new RegExp(`^${nodes[1].port} .*"INCR" "a"`, 'm').test(run.output))
  run.child.kill('SIGTERM')
  expect(await run.exit).toBe(0)
  expect([readdirSync(dir).sort(), readFileSync(join(dir, 'dump.rdb'), 'utf8')]).toEqual([
    ['dump.rdb', 'seed.json'],
    'kept',
  ])
})

test('SHUTDOWN stops one server, and the process ends with the last', async () => {
  const { run, nodes } = await start('--replicas 1')
  const [primary, replica] = nodes
  await primary.ask('SET n 1')
  expect(await replica.ask('INCR n')).toMatch('READONLY')
  expect(await replica.ask('REPLICAOF elsewhere.invalid 1')).toMatch(/^-/)
  await primary.ask('SHUTDOWN')
  expect([await replica.ask('REPLICAOF NO ONE'), await replica.ask('INCR n')]).toEqual(['+OK', ':2'])
  await replica.ask('SHUTDOWN')
  expect(await run.exit).toBe(0)
})

test('sentinels name the announced address, and only data servers ask for the password', async () => {
  const { nodes } = await start('--sentinel main --requirepass pw --replica-announce-ip cache.invalid')
  expect(nodes.map(({ role }) => role).join()).toBe('primary,replica,sentinel,sentinel,sentinel')
  expect(await nodes[0].ask('PING')).toMatch('NOAUTH')
  expect(await nodes[2].ask('SENTINEL get-master-addr-by-name main')).toMatch(
    new RegExp(`cache.invalid\\s[^]*${nodes[0].port}$`),
  )
})

test('a wildcard is announced as loopback', () => {
  const { values } = new Server().engine.config
  expect(['0.0.0.0', '::'].map((host) => announcedHost(values, host))).toEqual(['127.0.0.1', '::1'])
})

test.each([
  ['--cluster 0', '--cluster: takes a number from 1 to 100'],
  ['--replicas many', '--replicas: takes a number from 0 to 10'],
  ['--cluster --sentinel main', 'not both'],
  ['--cluster --unixsocket s', 'plain TCP only'],
  ['--cluster --port 65533', 'no higher than 65530'],
])('%s is refused', async (flags, reason) => {
  const { run } = await start(flags)
  expect([await run.exit, run.output]).toEqual([1, expect.stringContaining(reason)])
})

test('a replica that does not read is dropped at its own limit, which the snapshot does not count towards', async () => {
  const server = new Server({ config: { 'client-output-buffer-limit': 'replica 2mb 0 0' } })
  const megabyte = randomBytes(2 ** 20)
  for (let i = 0; i < 16; i++) server.call('SET', i, megabyte)
  const listener = await server.listen()
  const hasReplica = () => /connected_slaves:1/.test(server.call('INFO', 'replication') as string)
  try {
    dial(listener.port).socket.pause().write('SYNC\r\n')
    await until(hasReplica)
    server.call('SET', 'k', megabyte)
    expect(server.call('INFO', 'stats')).toMatch('client_output_buffer_limit_disconnections:0')
    for (let i = 0; i < 3; i++) server.call('SET', 'k', megabyte)
    await until(() => !hasReplica())
    expect(server.call('INFO', 'stats')).toMatch('client_output_buffer_limit_disconnections:1')
  } finally {
    await listener.close()
  }
})
