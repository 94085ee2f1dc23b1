import { mkdirSync, readdirSync, readFileSync, rmdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { version } from '../../package.json'
import { dial, scratchFolder, startCommand, until } from './support'

const start = (dir: string, ...args: string[]) => startCommand(dir, ['--port', '0', ...args])

test('the data outlives SIGINT, SIGTERM and SHUTDOWN, but not SHUTDOWN NOSAVE', async () => {
  const dir = scratchFolder()
  const counts = []
  for (const end of ['SIGINT', 'SIGTERM', 'SHUTDOWN', 'SHUTDOWN NOSAVE', 'SHUTDOWN']) {
    const run = await start(dir)
    const client = dial(run.port)
    counts.push(await client.ask('INCR n'))
    if (end.startsWith('SIG')) run.child.kill(end as 'SIGINT')
    else expect(await client.ask(end)).toBe('')
    expect(await run.exit).toBe(0)
  }
  expect(counts).toEqual([':1', ':2', ':3', ':4', ':4'])
})

test('a file, standard input and flags together, with users, a seed, the monitor and the log', async () => {
  const dir = scratchFolder()
  writeFileSync(join(dir, 'a.conf'), 'port 0\ndaemonize yes\nuser ann on >secret ~* +@all\n')
  writeFileSync(join(dir, 'seed.json'), '{"s": {"$set": ["a", "b"]}}')
  const run = await startCommand(dir, ['a.conf', '--save', '', '--load', 'seed.json', '--monitor', '-'], 'hz 5')
  const client = dial(run.port)
  expect(await client.ask('AUTH ann secret')).toBe('+OK')
  expect(await client.ask('SCARD s')).toBe(':2')
  await client.ask(String.raw`EVAL "redis.log(1, 'quiet' .. 1) redis.log(3, ARGV[1])" 0 "a\nb"`)
  await client.ask('SHUTDOWN')
  await run.exit
  expect(run.output).toContain('no effect in ioredis-double: daemonize, hz\n')
  expect(run.output).toMatch(/\[0 127.0.0.1:\d+\] "SCARD" "s"\n/)
  expect(run.output).toContain('warning: a\\nb\n')
  expect(run.output).not.toMatch(/secret|quiet1/)
  expect(readdirSync(dir)).toEqual(['a.conf', 'seed.json'])
})

test('a failed save keeps the server up, and a second server on its port touches no file', async () => {
  const dir = scratchFolder()
  const run = await start(dir)
  const second = await start(dir, '--port', `${run.port}`, '--appendonly', 'yes')
  expect(second.output).toContain(`Cannot listen on 127.0.0.1:${run.port}: the port is in use`)
  expect([await second.exit, readdirSync(dir)]).toEqual([1, []])

  mkdirSync(join(dir, 'dump.rdb'))
  run.child.kill('SIGTERM')
  await until(() => run.output.includes('Staying up'))
  const client = dial(run.port)
  expect(await client.ask('SHUTDOWN')).toBe('-ERR Errors trying to SHUTDOWN. Check logs.')
  rmdirSync(join(dir, 'dump.rdb'))
  await client.ask('SHUTDOWN')
  expect([await run.exit, readdirSync(dir)]).toEqual([0, ['dump.rdb']])
})

test('half of a script is never saved, and the socket of a killed server is taken over', async () => {
  const dir = scratchFolder()
  const args = ['--appendonly', 'yes', '--busy-reply-threshold', '5', '--unixsocket', 's']
  const run = await start(dir, ...args)
  const [busy, client] = [dial(join(dir, 's')), dial(join(dir, 's'))]
  await busy.ask('INCR n')
  busy.socket.write(`EVAL "redis.call('INCR', 'n') while true do end" 0\r\n`)
  while ((await client.ask('PING')) === '+PONG');
  run.child.kill('SIGINT')
  await until(() => run.output.includes('Waiting for a script'))
  run.child.kill('SIGINT')
  expect(await run.exit).toBe(0)
  const killed = await start(dir, ...args)
  killed.child.kill('SIGKILL')
  await killed.exit
  await start(dir, ...args)
  expect(await dial(join(dir, 's')).ask('GET n')).toBe('$1\r\n1')
})

test.each([
  [[], /Cannot load .*dump\.rdb: /],
  [['--user', 'ann', 'on', '+nope'], /--user: rule 2: Error in applying operation '\+nope'/],
  [['--load', 'none.json'], /Cannot read none.json: there is no such file/],
])('a start with %j that fails leaves the files alone', async (args, message) => {
  const dir = scratchFolder()
  writeFileSync(join(dir, 'dump.rdb'), 'not a dump')
  const run = await start(dir, ...args)
  expect([await run.exit, run.output]).toEqual([1, expect.stringMatching(message)])
  expect(readFileSync(join(dir, 'dump.rdb'), 'utf8')).toBe('not a dump')
})

test('--version with a name picks the server to be, and refuses an unknown one', async () => {
  const { port } = await start(scratchFolder(), '--save', '', '--version', 'valkey-8.1')
  expect(await dial(port).ask('HTTL k FIELDS 1 f')).toMatch('unknown command')
  const refused = await start(scratchFolder(), '--version', '5')
  expect([await refused.exit, refused.output]).toEqual([1, expect.stringMatching(/--version: must be one of '6.0', /)])
})

test('--help and --version', async () => {
  expect((await start(scratchFolder(), '--help')).output).toMatch(/^Usage: ioredis-double/)
  expect((await start(scratchFolder(), '-v')).output).toBe(`ioredis-double ${version} (Redis 8.0.2)\n`)
})

test('min-replicas-to-write holds from the first command', async () => {
  const client = dial((await startCommand(scratchFolder(), ['--port', '0', '--save', ''])).port)
  await client.ask('CONFIG SET min-replicas-to-write 1')
  for (const line of ['SET k v', `EVAL "return redis.call('set', 'k', 1)" 0`, 'FUNCTION LOAD "#!lua name=a"']) {
    expect(await client.ask(line)).toMatch(/^-NOREPLICAS/)
  }
})
