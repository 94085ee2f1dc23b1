import { chmodSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dial, scratchFolder, startCommand, until } from './support'

const withFileLimit = (limit: number) => ['sh', '-c', `ulimit -n ${limit} && exec "$@"`, 'sh', process.execPath]

function withPreload(code: string) {
  const path = join(scratchFolder(), 'preload.cjs')
  writeFileSync(path, code)
  return [process.execPath, '--require', path]
}

test.each([
  [[], ['dump.rdb']],
  [['--replicas', '1'], []],
])('with %j, neither SIGHUP nor a log that nobody reads ends the server', async (flags, files) => {
  const dir = scratchFolder()
  const run = await startCommand(dir, ['--port', '0', '--monitor', ...flags])
  run.child.stdout.destroy()
  run.child.stderr.destroy()
  run.child.kill('SIGHUP')
  const { ask } = dial(run.port)
  expect([await ask('INCR n'), await ask('INCR n'), await ask('INCR n')]).toEqual([':1', ':2', ':3'])
  run.child.kill('SIGTERM')
  expect([await run.exit, readdirSync(dir)]).toEqual([0, files])
})

test('maxclients is lowered to the limit on open files, and a full server can save', async () => {
  const run = await startCommand(scratchFolder(), ['--port', '0', '--appendonly', 'yes'], '', withFileLimit(64))
  expect(run.output).toContain('maxclients is lowered from 10000 to 32')
  const { ask } = dial(run.port)
  expect(await ask('CONFIG SET maxclients 33')).toBe(
    "-ERR CONFIG SET failed (possibly related to argument 'maxclients') - The operating system is not able to handle the specified number of clients, try with 32",
  )
  for (let i = 1; i < 32; i++) expect(await dial(run.port).ask('PING')).toBe('+PONG')
  expect(await dial(run.port).lastWords('')).toBe('-ERR max number of clients reached\r\n')
  const others = Array.from({ length: 60 }, () => dial(run.port))
  expect(await ask('SAVE')).toBe('+OK')
  await until(() => others.every(({ socket }) => socket.closed))
  await ask('BGREWRITEAOF')
  expect(await ask('INFO persistence')).toContain('aof_last_bgrewrite_status:ok')
})

test('the clients of several servers together leave descriptors for saving', async () => {
  const dir = scratchFolder()
  writeFileSync(join(dir, 'users.acl'), '')
  const flags = '--port 0 --replicas 2 --aclfile users.acl'.split(' ')
  const run = await startCommand(dir, flags, '', withFileLimit(64))
  const { ask } = dial(run.port)
  expect(await ask('CONFIG GET maxclients')).toMatch(/\n32$/)
  for (const [, port] of run.output.matchAll(/:(\d+) replica/g)) {
    await Promise.all(Array.from({ length: 30 }, () => dial(Number(port)).ask('PING')))
  }
  expect(await ask('ACL SAVE')).toBe('+OK')
})

test('too low a limit stops the start', async () => {
  const run = await startCommand(scratchFolder(), ['--port', '0'], '', withFileLimit(32))
  expect([await run.exit, run.output]).toEqual([1, expect.stringContaining('32 open files is too low')])
})

test('in a read-only folder, a server with a log does not start', async () => {
  const dir = scratchFolder()
  chmodSync(dir, 0o555)
  // Root may write anywhere, so it becomes another user once the code has been loaded.
  const launcher = withPreload('if (process.getuid() === 0) process.nextTick(() => process.setuid(65534))')
  const run = await startCommand(dir, ['--port', '0', '--appendonly', 'yes'], '', launcher)
  expect(run.output).not.toContain('Ready')
  expect(run.output).toContain(`Cannot start the append-only log in ${dir}: Permission denied`)
  expect([await run.exit, readdirSync(dir)]).toEqual([1, []])
})
