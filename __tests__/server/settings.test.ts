import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { BadDirective, parseDirectives } from '../../lib/command-line/directives'
import { parseFlags } from '../../lib/command-line/flags'
import { readSeedFile } from '../../lib/command-line/seed-file'
import { Settings } from '../../lib/command-line/settings'
import { Config } from '../../lib/engine/config/config'
import { redis8 } from '../../lib/profiles/redis-8'
import { toBytes } from '../../lib/protocol/bytes'
import { quote } from '../../lib/protocol/quoting'
import { scratchFolder } from './support'

const dir = scratchFolder()
const write = (name: string, contents: string | Buffer) => (writeFileSync(join(dir, name), contents), join(dir, name))

function read(contents: string | Buffer, ...args: string[]) {
  const settings = new Settings(dir)
  settings.addFile(write('redis.conf', contents))
  settings.add(parseFlags(args).directives)
  return { ...Object.fromEntries(settings.parameters()), ignored: [...settings.ignored] } as Record<string, unknown>
}

test("the defaults keep data in the working directory, at Redis's save points", () => {
  expect(read('')).toEqual({ dir, save: '3600 1 300 100 60 10000', ignored: [] })
})

test.each([
  ['save 1 2\nsave 3 4', ['--save', '5', '6'], { save: '1 2 3 4 5 6' }],
  ['save 1 2', ['--save', ''], { save: '' }],
  [`save 1 ${10n ** 21n}`, [], { save: `1 ${Number.MAX_SAFE_INTEGER}` }],
  ['save 1 2', ['--save', '--port', '1'], { save: '', port: '1' }],
  ['port 1', ['--port', '2', '--PORT=3'], { port: '3' }],
  ['', ['--bind', '127.0.0.1', '-::1', '--maxmemory 1kb'], { bind: '127.0.0.1 -::1', maxmemory: '1024' }],
  ['', ['--requirepass', '--a b'], { requirepass: '--a b' }],
  ['dir /no/such/folder', ['--dir', dir], { dir }],
  ['daemonize yes\nhz 5\nhz 6\nloadmodule a.so\ntimeout 1', [], { ignored: ['daemonize', 'hz', 'loadmodule'] }],
])('%j with %j', (text, args, expected) => expect(read(text, ...args)).toMatchObject(expected))

test.each([
  ['# one\n\nprot 1', "line 3: unknown directive 'prot'"],
  ['port 1 # mine', 'line 1: wrong number of arguments for port. A comment needs'],
  ['port 1\r\nport x', "line 2: invalid port: argument couldn't be parsed"],
  ['requirepass "a', 'line 1: unbalanced quotes'],
  ['port\u00a01', 'no-break space'],
  ['requirepass "a"\u00a0', 'line 1: unbalanced quotes. The line holds a no-break space'],
  ['replicaof 127.0.0.1 1', 'line 1: ioredis-double does not support replicaof'],
  ['dir nowhere', "line 1: cannot use 'nowhere' as dir: No such file"],
  ['include redis.conf', 'includes itself'],
  ['include none.conf', 'line 1: Cannot read'],
  ['aclfile a\nuser b on', 'line 2: declare users either'],
  [Buffer.from('\nrequirepass é', 'latin1'), 'line 2: the encoding is not UTF-8'],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message))

test('includes apply in place, in the order of their names', () => {
  mkdirSync(join(dir, 'conf.d'))
  write('conf.d/b.conf', 'port 3\ntimeout 3')
  write('conf.d/a.conf', 'port 2\ndatabases 2')
  expect(read('port 1\ninclude conf.d/*.conf\ntimeout 4')).toMatchObject({ port: '3', databases: '2', timeout: '4' })
})

test.each([
  ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE without a mark', (text: string) => Buffer.from(text, 'utf16le').swap16()],
])('files in %s read as clean ones', (_, encode) => {
  const expected = { appendonly: 'yes', requirepass: toBytes('é') }
  expect(read(encode('AppendOnly YES\r\n\trequirepass é\r\n'))).toMatchObject(expected)
  expect(readSeedFile(write('seed.json', encode('{"a":\r\n"é"}')))).toContainEqual(['SET', 'a', toBytes('é')])
})

test('a seed file keeps long numbers exact, and its faults are named', () => {
  const seed = (text: string | Buffer) => readSeedFile(write('seed.json', text))
  expect(seed('{"id": 1234567890123456789}')).toContainEqual(['SET', 'id', '1234567890123456789'])
  expect(() => seed('{\n"a": 1,\n}')).toThrow('seed.json: invalid JSON on line 3')
  for (const stray of ['NaN', '// note', "'x'", '```']) {
    expect(() => seed(`{"//": -1e3,\n"a": ${stray}}`)).toThrow('invalid JSON on line 2')
  }
  expect(() => seed(' \n')).toThrow('seed.json: the file is empty')
  expect(() => seed('{"a": null}')).toThrow("seed.json: the value of 'a' must be")
  expect(() => seed(Buffer.from('{"a": "é"}', 'latin1'))).toThrow('line 1 is not UTF-8')
})

test('a file comes first, and - stands for standard input', () => {
  expect(parseFlags(['a.conf', '--load', 'x', '--load', 'y', '-'])).toEqual({
    configFile: 'a.conf',
    readsStdin: true,
    directives: [],
    own: new Map([['load', ['x', 'y']]]),
  })
  expect(() => parseFlags(['-p', '1'])).toThrow("Unexpected argument '-p'")
  expect(() => parseFlags(['--monitor', 'a.conf'])).toThrow('--monitor: takes no value')
})

const bytes = fc.uint8Array({ maxLength: 12 }).map(toBytes)

test('quoted words come back as they were', () => {
  fc.assert(
    fc.property(fc.array(bytes), (words) => {
      expect(parseDirectives(`\nname ${words.map(quote).join(' ')}`, 'f')).toEqual([
        { name: 'name', words, place: 'f, line 2' },
      ])
    }),
  )
})

test('any text gives parameters that an engine takes, or an error with its line', () => {
  const word = fc.oneof(
    bytes,
    bytes.map(quote),
    fc.bigInt().map(String),
    fc.constantFrom('yes', 'no', '1', '2mb', '""', '5%'),
  )
  const line = fc.tuple(fc.constantFrom(...redis8.parameters.names.keys(), '#', ''), fc.array(word, { maxLength: 2 }))
  fc.assert(
    fc.property(fc.array(line, { maxLength: 2 }), (lines) => {
      let parameters
      try {
        const settings = new Settings(dir)
        settings.add(parseDirectives(lines.map((each) => each.flat().join(' ')).join('\n'), 'f'))
        parameters = settings.parameters()
      } catch (thrown) {
        return thrown instanceof BadDirective && /^f, line \d+: /.test(thrown.message)
      }
      const config = new Config(redis8.parameters, parameters)
      return parameters.every(([name, text]) => config.format(name) === text)
    }),
    { numRuns: 3000 },
  )
})
