// Choosing a version. What each one answers is for the compat suite.
import { configure, getCluster, getSentinelGroup, getServer, Redis, Server } from '../../lib'
import { VERSIONS } from '../../lib/profiles/names'
import { DECLARED } from '../../lib/profiles/traits'

const releaseOf = (server: Server) =>
  /(?:valkey|redis)_version:(\S+)(?![^]*valkey_version)/.exec(server.call('INFO', 'server') as string)![1]

afterEach(() => configure({ version: '8.0' }))

test.each(VERSIONS)('a client connects to %s, which tells its version', async (version) => {
  const redis = new Redis({ server: new Server({ version }) })
  expect(await redis.eval("return redis.call('INCR', 'n')", 0)).toBe(1)
  expect(releaseOf(redis.server)).toMatch(`${version.replace('valkey-', '')}.`)
})

test('the setting holds for servers and groups that are created from then on, unless they are given another', () => {
  const earlier = getServer('earlier')
  configure({ version: '7.0' })
  const group = getSentinelGroup('versioned', { version: '6.0', sentinels: 1 })
  const servers = [
    earlier,
    getServer('later'),
    getCluster('versioned:7000').servers[5],
    new Server({ version: '8.0.2' }),
    group.servers.at(-1)!,
  ]
  expect(servers.map(releaseOf)).toEqual(['8.0.2', '7.0.15', '7.0.15', '8.0.2', '6.0.16'])
})

test.each([
  ['6.0', 'GETDEL k', 'unknown command'],
  ['6.2', 'GETDEL k', null],
  ['6.2', 'EXPIRE k 1 NX', 'wrong number'],
  ['6.2', 'LPOP k 2', null],
  ['7.0', 'ZRANK k m WITHSCORE', 'wrong number'],
  ['7.2', 'ZRANK k m WITHSCORE', null],
  ['7.2', 'HTTL k FIELDS 1 f', 'unknown command'],
  ['7.2', 'HSCAN hash 0 NOVALUES', 'syntax error'],
  ['7.4', 'HGETDEL k FIELDS 1 f', 'unknown command'],
] as const)('by the dates of its parts, %s answers %s with %p', (version, line, error) => {
  const server = new Server({ version })
  server.load({ hash: { f: 1 } })
  const call = () => server.call(...(line.split(' ') as [string]))
  if (error) expect(call).toThrow(error)
  else expect(call()).toBeNull()
})

test.each(['5.0', 7, '', 'constructor'])('the version %p is refused with the list', (version) => {
  expect(() => new Server({ version } as never)).toThrow("'version' must be one of '6.0', '6.2', '7.0'")
  expect(() => configure({ version } as never)).toThrow("'valkey-9.1', got")
})

test('each trait is declared once, and the default has none', () => {
  const traits = DECLARED.flatMap((subject) => Object.entries(subject))
  expect(traits.filter(([, versions]) => versions.includes('8.0'))).toEqual([])
  expect(new Set(traits.map(([name]) => name)).size).toBe(traits.length)
})

test('a replica follows an older version, and refuses one whose snapshot it could not read', () => {
  const [older, newer] = [new Server({ version: '6.0' }), new Server()]
  older.load({ k: 'v' })
  expect(() => older.replication.follow(newer)).toThrow('a replica of version 6.0 under a primary of 8.0')
  newer.replication.follow(older)
  expect([older.dump(), newer.dump()]).toEqual([{ k: 'v' }, { k: 'v' }])
})
