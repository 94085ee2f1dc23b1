import { profileOf } from '../../lib/profiles'
import { compat, type Scenario } from '../harness'
import { compatOn } from '../harness/topologies'
import { pair } from '../harness/topologies/pair'

/** The harness chooses these when it starts Redis. */
const SET_AT_START = /^(port|dir|enable-debug-command|bind|protected-mode)$/
/** These would make Redis listen or connect elsewhere, so they get only values that are refused. */
const NETWORK = /^(bind|port|tls-|repl|slave|master|min-(replicas|slaves))/

const { parameters } = profileOf('8.0', [])

const NAMES = [...parameters.names].sort(([a], [b]) => (a < b ? -1 : 1))

const get = async (t: Scenario, name: string) => ((await t.redis.call('CONFIG', 'GET', name)) as string[])[1]

/** What each value is read back as, or why it is refused. */
async function tryValues(t: Scenario, name: string, values: string[]) {
  const initial = await get(t, name)
  const outcomes = []
  for (const value of values) {
    const error = await t.redis.call('CONFIG', 'SET', name, value).then(
      () => undefined,
      (thrown) => thrown.message,
    )
    outcomes.push(
      error?.replace(`ERR CONFIG SET failed (possibly related to argument '${name}')`, '') ?? (await get(t, name)),
    )
    if (!error) await t.redis.call('CONFIG', 'SET', name, initial)
  }
  await t.see(name, outcomes)
}

compat('every default', async (t) => {
  const flat = (await t.main.quietly('CONFIG GET *')) as string[]
  const lines = flat.flatMap((name, i) => (i % 2 ? [] : SET_AT_START.test(name) ? name : `${name} ${flat[i + 1]}`))
  await t.see('CONFIG GET *', lines.sort())
  for (const [key, name] of NAMES) if (parameters.get(name).hidden) await t.send(`CONFIG GET ${key}`)
})

// A container must be open to its bridge, but the servers of a topology are always local processes.
compatOn(pair)(
  'the defaults that keep other machines out',
  `@primary
   CONFIG GET bind
   CONFIG GET protected-mode`,
)

compat('every parameter is validated', async (t) => {
  for (const [key, name] of NAMES) {
    const { initial, immutable, protected: isProtected } = parameters.get(name)
    const isScalar = typeof initial === 'number' || typeof initial === 'boolean'
    if (isProtected || name === 'requirepass' || (NETWORK.test(key) && !isScalar && !immutable)) continue
    const values = ['zz z']
    if (typeof initial === 'number') values.push('-9223372036854775808')
    if (typeof initial === 'number' && !NETWORK.test(key)) values.push('9223372036854775807', '9999gb')
    await tryValues(t, key, values)
  }
})

compat('the parameters that Redis 8.0.2 lacks are validated', async (t) => {
  const listed = ((await t.redis.call('CONFIG', 'GET', '*')) as string[]).filter((_, i) => i % 2 === 0)
  const others = listed.filter(
    (name) => !profileOf('8.0').parameters.names.has(name) && !/^(rdma-(bind|port)|primary|search-)/.test(name),
  )
  await t.see('names', others.sort())
  for (const name of others) await tryValues(t, name, ['zz z', '-2', '0', 'YES', 'cn'])
})

compat('parameters with a syntax of their own', async (t) => {
  const values = {
    save: ['1', '900 200', '0 1', '1 -1', '1 0  2 3', ' ', '+900 0200 800 300'],
    'client-output-buffer-limit': ['', 'master 1 1 1', 'PUBSUB 1mb 2k 3', 'normal x 1 1', 'normal 0 0 -1'],
    'oom-score-adj-values': ['3 2 1', '1 2 2001', 'a b c', ''],
    'maxmemory-clients': ['101%', '100%', '0%', '-1%', '1gb', '%', '9223372036854775808'],
    'shutdown-on-sigint': ['save nosave', 'now save', 'default now', '', 'force NOW nosave'],
    'cluster-announce-hostname': ['a'.repeat(256), 'a_b', 'a-b.c'],
    'proc-title-template': ['', ' ', '{x}', '{title', '{{a', '{port}'],
    'latency-tracking-info-percentiles': ['1.23456789 1e1', 'nan', '101', ''],
    maxmemory: ['-1', '', '1 ', '1GB', '18446744073709551616', '99999999999gb'],
    'notify-keyspace-events': ['?', 'd', 'n', 'oc', 'g$lshzxet', 'AKEm', 'mEK$'],
    'maxmemory-policy': ['allkeys-lrm', 'VOLATILE-LRM'],
    hz: ['0', '501'],
    loglevel: ['debug notice', 'WARNING'],
    'locale-collate': ['C', 'POSIX'],
    'ignore-warnings': ['a\0b'],
    activedefrag: ['yes'],
  }
  for (const [name, list] of Object.entries(values)) await tryValues(t, name, list)
})

compat(
  'names, aliases and all-or-nothing changes',
  `CONFIG GET HZ hz h?
   CONFIG GET HZ
   CONFIG GET key-load-*
   CONFIG SET nosuch 1
   CONFIG SET DATABASES 1
   CONFIG SET LUA-time-limit x
   CONFIG SET lua-time-limit 7000
   CONFIG GET busy-reply-threshold
   CONFIG SET hz 20 HZ 30
   CONFIG SET hz 20 maxmemory x
   CONFIG SET hz 20 nosuch 1
   CONFIG SET hz 20 maxmemory
   CONFIG GET hz
   CONFIG REWRITE`,
)

compat('secrets stay out of the slow log', async (t) => {
  await t.run(`
    CONFIG SET slowlog-log-slower-than 0
    CONFIG SET nosuch 1 requirepass a MASTERAUTH b masteruser c hz 1`)
  await t.see('logged', ((await t.redis.call('SLOWLOG', 'GET', 1)) as unknown[][])[0][3])
})
