import { realpathSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { allCommands } from '../lib/engine/commands/command'
import { Config } from '../lib/engine/config/config'
import { InvalidValue } from '../lib/engine/config/parameter'
import { Engine } from '../lib/engine/engine'
import { summaryOf } from '../lib/features/help/summaries'
import { redis8 } from '../lib/profiles/redis-8'
import { isErrorReply } from '../lib/protocol/reply'

function connect(config: Record<string, string>, address = '127.0.0.1:5000', isInProcess = false) {
  const engine = new Engine({ profile: redis8, config: Object.entries(config) })
  engine.connect({ address, localAddress: '127.0.0.1:6379', isInProcess, wake() {} })
  const [client] = engine.clients.values()
  const send = (...argv: string[]) => {
    const reply = engine.atomically(() => engine.dispatcher.runForControls(client, argv)) as never
    return isErrorReply(reply) ? (reply as Error).message : 'accepted'
  }
  return { engine, send }
}

test('a listener that refuses a value undoes the whole CONFIG SET', () => {
  const { engine, send } = connect({})
  const heard: number[] = []
  engine.config.onChange('hz', (hz) => heard.push(hz))
  engine.config.onChange('timeout', (seconds) => {
    if (seconds > 0) throw new InvalidValue('too long')
  })
  expect(send('CONFIG', 'SET', 'hz', '20', 'timeout', '5')).toMatch(/argument 'timeout'\) - too long$/)
  expect(engine.config.values).toMatchObject({ hz: 10, timeout: 0 })
  expect(heard).toEqual([20, 10])
})

test('reset returns to the values given at creation', () => {
  const config = new Config(redis8.parameters, Object.entries({ hz: '20', maxmemory: '18446744073709551615' }))
  const heard: number[] = []
  config.onChange('hz', (hz) => heard.push(hz))
  config.set([
    ['hz', '30'],
    ['maxmemory', '1'],
    ['save', '60 1'],
  ])
  expect(config.values.save).toEqual([[60, 1]])
  config.reset()
  expect([config.format('maxmemory'), config.values.save, heard]).toEqual(['18446744073709551615', [], [30, 20]])
})

test.each([
  ['no', '127.0.0.1:5000', true, true],
  ['no', '127.0.0.1:5000', false, false],
  ['local', '127.0.0.1:5000', false, true],
  ['local', '[::1]:5000', false, true],
  ['local', '/run/redis.sock:0', false, true],
  ['local', '192.0.2.1:5000', false, false],
  ['yes', '192.0.2.1:5000', false, true],
])('with %s, a client at %s (in process: %s) is let in: %s', (setting, address, isInProcess, isLetIn) => {
  const { send } = connect(
    { 'enable-debug-command': setting, 'enable-protected-configs': setting, 'protected-mode': 'no' },
    address,
    isInProcess,
  )
  expect(send('debug', 'sleep', '0')).toMatch(isLetIn ? 'accepted' : 'ERR DEBUG command not allowed.')
  expect(send('config', 'set', 'dbfilename', 'a.rdb')).toMatch(isLetIn ? 'accepted' : "can't set protected config")
})

test('dir must be a directory, and dbfilename a name within it', () => {
  const { engine, send } = connect({ 'enable-protected-configs': 'yes', dir: tmpdir() })
  expect(send('CONFIG', 'SET', 'dir', `${__dirname}/missing`)).toMatch(/No such file or directory$/)
  expect(send('CONFIG', 'SET', 'dir', __filename)).toMatch(/Not a directory$/)
  expect(send('CONFIG', 'SET', 'dbfilename', '../a.rdb')).toMatch(/can't be a path/)
  expect(engine.config.values.dir).toBe(realpathSync(tmpdir()))
})

test('lowering slowlog-max-len trims the log', () => {
  const { engine, send } = connect({ 'slowlog-log-slower-than': '0' })
  for (let i = 0; i < 5; i++) send('PING')
  engine.config.set([['slowlog-max-len', '2']])
  expect(engine.observers.slowlog.length).toBe(2)
})

test('a DEBUG subcommand that is not emulated says so', () => {
  expect(connect({ 'enable-debug-command': 'yes' }).send('DEBUG', 'structsize')).toMatch(
    'does not support DEBUG STRUCTSIZE',
  )
})

test('every command has a summary', () => {
  expect(
    allCommands(redis8.commands)
      .map(({ name }) => name)
      .filter((name) => !summaryOf(name)),
  ).toEqual([])
})
