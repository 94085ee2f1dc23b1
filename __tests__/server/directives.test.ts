import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expectDialogue, REFUSED_FILES, SAVE_POINTS, USERS_AND_NAMES } from '../../compat-suite/harness/settings-cases'
import { parseDirectives } from '../../lib/command-line/directives'
import { parseFlags } from '../../lib/command-line/flags'
import { Settings } from '../../lib/command-line/settings'
import { declareUsers } from '../../lib/command-line/users'
import { Engine } from '../../lib/engine/engine'
import { listeners } from '../../lib/features/listeners'
import { redis8 } from '../../lib/profiles/redis-8'
import { dial, scratchFolder, startCommand } from './support'

function engineFrom(file: string, flags: string[] = []) {
  const settings = new Settings(scratchFolder())
  settings.add([...parseDirectives(file, 'redis.conf'), ...parseFlags(flags).directives])
  const engine = new Engine({ profile: { ...redis8, commands: settings.commands }, config: settings.parameters() })
  declareUsers(engine, settings.users)
  return engine
}

test.each([...SAVE_POINTS, ...USERS_AND_NAMES])("Redis's answers for $name", async (each) => {
  const listener = await engineFrom(each.file, each.flags).features.use(listeners).listen({})
  await expectDialogue(listener.port, each).finally(listener.close)
})

test.each(REFUSED_FILES)('%j is refused, as by Redis', (file, reason) => expect(() => engineFrom(file)).toThrow(reason))

test('one argument of --user may hold several rules', () => {
  const user = engineFrom('', ['--user', 'ann on', '~* +get']).acl.find('ann')!
  expect(user.describe()).toBe('user ann on sanitize-payload ~* resetchannels -@all +get')
})

describe('rename-command', () => {
  const disabled = 'flushall function restore del pexpireat select exec rpush config'.split(' ')
  const FLAGS = [
    ...disabled.flatMap((name) => ['--rename-command', name, '']),
    ...'--rename-command set put --port 0'.split(' '),
  ]

  test('changes one server only', () => {
    expect(engineFrom('rename-command get ""').commands.size).toBe(redis8.commands.size - 1)
    expect(engineFrom('').commands.has('get')).toBe(true)
  })

  test('cannot give a name two meanings', () => {
    expect(() => engineFrom('rename-command flushall ""\nrename-command flushdb flushall')).toThrow('line 2: ioredis')
  })

  test('leaves seeds, snapshots and the log working', async () => {
    const dir = scratchFolder()
    writeFileSync(join(dir, 'seed.json'), '{"list": ["a", "b"]}')
    const first = await startCommand(dir, [...FLAGS, '--appendonly', 'yes', '--load', 'seed.json'])
    const writer = dial(first.port)
    await writer.ask(`EVAL "redis.call('put', 'a', 1) redis.call('put', 'gone', 1)" 0`)
    for (const line of ['PUT b 2 EX 1000', 'EXPIRE a 1000', 'EXPIRE gone -1', 'SHUTDOWN']) await writer.ask(line)
    await first.exit
    // As in Redis, a command is logged as it was sent, and one that stands for another under its original name.
    expect(readFileSync(join(dir, 'appendonlydir/appendonly.aof.1.incr.aof'), 'latin1')).toMatch(/\nput\r.*\nSET\r/s)

    for (const appendonly of ['yes', 'no']) {
      const { ask } = dial((await startCommand(dir, [...FLAGS, '--appendonly', appendonly])).port)
      expect([await ask('LLEN list'), await ask('DBSIZE'), await ask('PERSIST a')]).toEqual([':2', ':3', ':1'])
    }
  })

  test('applies to replicas, which go on following', async () => {
    const run = await startCommand(scratchFolder(), [...FLAGS, '--replicas', '1'])
    const replica = dial(Number(/:(\d+) replica/.exec(run.output)![1]))
    const primary = dial(run.port)
    for (const line of ['PUT a 1', 'PUT b 1 EX 1000', 'PUT c 1', 'EXPIRE c -1']) await primary.ask(line)
    expect([await replica.ask('DBSIZE'), await replica.ask('EXISTS a b')]).toEqual([':2', ':2'])
    expect(await replica.ask('FLUSHALL')).toMatch('unknown command')
    expect([await replica.ask('REPLICAOF NO ONE'), await replica.ask('PUT d 1')]).toEqual(['+OK', '+OK'])
    await replica.ask(`REPLICAOF 127.0.0.1 ${run.port}`)
    expect(await replica.ask('DBSIZE')).toBe(':2')
  })
})

describe('the ACL file', () => {
  const TEXT = 'user a on >sésame\r\nuser b\r\n'
  function engineWith(contents: Buffer | string) {
    const path = join(scratchFolder(), 'usérs.acl')
    writeFileSync(path, contents)
    return engineFrom('', ['--aclfile', path])
  }

  test.each([
    ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['CR alone', TEXT.replaceAll('\n', '')],
  ])('in %s reads as a clean one', (_, contents) => {
    const { acl } = engineWith(contents)
    expect(acl.list().map(({ name }) => name)).toEqual(['a', 'b', 'default'])
    expect(acl.find('a')!.accepts('s\xc3\xa9same')).toBe(true)
  })

  test('has no quoting, as in Redis', () => {
    expect(engineWith('user a on >"x"').acl.find('a')!.accepts('"x"')).toBe(true)
    expect(() => engineWith('user a on ">log on"')).toThrow(':1: Syntax error')
  })

  test('has what cannot be seen in it named', async () => {
    expect(() => engineWith('user a\u00a0b on\u00a0nopass')).toThrow(':1: The line holds a no-break space')
    expect(() => engineWith('user a\0')).toThrow('it holds NUL bytes')
    const dir = scratchFolder()
    writeFileSync(join(dir, 'users.acl'), `\n${TEXT}`, 'latin1')
    const run = await startCommand(dir, ['--port', '0', '--aclfile', 'users.acl'])
    expect(run.output).toMatch(/warning: users.acl, line 2 is not UTF-8.*Ready/s)
  })
})
