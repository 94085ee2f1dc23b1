import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { Server } from '../../lib'

async function underCaps(...args: string[]) {
  const program = ['--max-old-space-size=512', join(__dirname, 'scenarios.cjs'), ...args]
  return JSON.parse((await promisify(execFile)(process.execPath, program, { timeout: 55_000 })).stdout)
}

jest.setTimeout(60_000)

test.each([
  ['a million arguments', [1_000_000, 1_000_000, 1_000_000]],
  ['a 100 MB value', [100 * 2 ** 20 + 1, true]],
  ['10,000 clients', 10_000],
])('%s work in a 512 MB heap', async (scenario, expected) => {
  expect(await underCaps(scenario)).toEqual(expected)
})

test('past a limit the answer is an error, nothing is written, and the server lives on', async () => {
  const huge = '4611686018427387903'
  const script = (code: string) => ['EVAL', code, 0]
  const cases: [(string | number)[], RegExp][] = [
    [['SETRANGE', 'k', 2 ** 29, 'x'], /exceeds maximum allowed size/],
    [['SETRANGE', 'k', 2 ** 29 - 2, 'x'], /does not support strings over/],
    [['SETBIT', 'k', 2 ** 32, 1], /bit offset is not an integer or out of range/],
    [['BITFIELD', 'k', 'SET', 'u8', huge, 1], /bit offset is not an integer or out of range/],
    [['SRANDMEMBER', 'set', `-${huge}`], /does not support/],
    [['HRANDFIELD', 'hash', '-2000000000', 'WITHVALUES'], /does not support/],
    [['ZRANDMEMBER', 'zset', '-2000000000'], /does not support/],
    [['LCS', 'long', 'longer'], /Insufficient memory/],
    [['DEBUG', 'POPULATE', huge], /does not support/],
    [['DEBUG', 'POPULATE', 100_000, 'k', 100_000_000], /does not support/],
    [script(`return string.rep('x', 2^31 - 1)`), /not enough memory/],
    [script('return unpack({}, 1, 2^31 - 1)'), /too many results/],
    [script('local t = {} for i = 1, 2^40 do t[i] = true end'), /table overflow/],
    [script(`return ${'('.repeat(10_000)}1${')'.repeat(10_000)}`), /too many syntax levels/],
    [script(`return cjson.decode(string.rep('[', 1e6))`), /too many nested/],
    [script(`return #cmsgpack.unpack(string.rep('\\145', 1e6))`), /stack|deep|Missing bytes/],
  ]
  const results = await underCaps('past a limit', ...cases.map(([command]) => JSON.stringify(command)))
  expect(results).toEqual([...cases.map(([, message]) => expect.stringMatching(message)), 5])
})

test('a server with more databases than would fit is refused', () => {
  expect(() => new Server({ config: { databases: 2 ** 31 - 1 } })).toThrow(
    'does not support more than 100000 databases',
  )
})

test.each(['__proto__', 'constructor', 'hasOwnProperty'])('%s is an ordinary key, field, member and option', (name) => {
  const server = new Server()
  server.call('HSET', name, name, name)
  const dumped = server.dump()
  expect(JSON.stringify(dumped)).toBe(`{"${name}":{"${name}":"${name}"}}`)
  server.reset()
  server.load(dumped)
  expect(server.call('HGETALL', name)).toEqual([name, name])
  expect(() => server.call(name)).toThrow('unknown command')
  for (const command of [
    'DEBUG',
    'CONFIG SET ? 1',
    'EXPIRE k 1',
    'ACL SETUSER u',
    'ACL CAT',
    'CLIENT KILL ? 1',
    'SET k v',
  ]) {
    const words = (command.includes('?') ? command : `${command} ?`).replace('?', name).split(' ')
    expect(() => server.call(words[0], ...words.slice(1))).toThrow(/^ERR (?!ioredis-double failed)/)
  }
})
