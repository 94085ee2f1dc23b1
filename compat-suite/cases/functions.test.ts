import { compat, ignoring } from '../harness'

const library = (name: string, code: string) => `#!lua name=${name}\n${code}`
const returning = (name: string, value: string) =>
  `redis.register_function('${name}', function(keys, args) return ${value} end)`

compat('FUNCTION LOAD and FCALL', async (t) => {
  const counter = `local n = 0 redis.register_function('count', function() n = n + 1 return n end)`
  await t.send(['FUNCTION', 'LOAD', library('a', `${returning('echo', '{keys, args}')}\n${counter}`)])
  await t.run(`
    FCALL echo 1 k v
    FCALL ECHO 0
    FCALL count 0
    FCALL count 0
    FCALL nosuch 0`)
  await t.run(`
    FCALL echo x
    FCALL echo -1
    FCALL echo 1
    FCALL_RO echo 0
    FLUSHALL
    FCALL count 0`)
  await t.send(['FUNCTION', 'LOAD', library('a', returning('other', '1'))])
  await t.send(['FUNCTION', 'LOAD', library('b', returning('Echo', '1'))])
  await t.send(['FUNCTION', 'LOAD', 'REPLACE', library('a', 'error("no")')])
  await t.send('FCALL count 0')
  await t.send(['FUNCTION', 'LOAD', 'REPLACE', library('a', returning('other', 'nosuch'))])
  await t.run(`
    FCALL count 0
    FCALL other 0
    FUNCTION LOAD x y
    FUNCTION DELETE A
    FUNCTION DELETE a
    FCALL other 0`)
})

compat('library metadata', async (t) => {
  for (const head of [
    '',
    '#!lua',
    '#!lua name=a name=b',
    '#!lua name=a x=1',
    '#!lua name=a-b',
    '#!js name=a',
    '#!lua "',
    '#!LUA NAME=a',
  ]) {
    await t.send(['FUNCTION', 'LOAD', `${head}\n${returning('f', '1')}`])
  }
  await t.send(['FUNCTION', 'LOAD', '#!lua name=b'])
})

compat('what a library may do while it loads', async (t) => {
  const registrations = `() (1) ({},1) ('a',1) ('a-b',f) {1} {[{}]=1} {function_name={}} {description={}} {callback=1} {flags=1} {flags={'x'}} {} {function_name='a'}`
  const bodies = [
    ...['x', 'return 1', 'redis.call("ping")', 'local x = math', 'x = 1', 'redis.x = 1', 'local x = ("a"):len() .. {}'],
    ...registrations.split(' ').map((args) => `local function f() end redis.register_function${args}`),
    returning('f', '1') + returning('f', '2'),
    'redis.setresp(3)',
    'while true do end',
  ]
  for (const body of bodies) await t.send(['FUNCTION', 'LOAD', 'REPLACE', library('a', body)])
})

compat('a library that logs while it loads', async (t) => {
  await t.send(['FUNCTION', 'LOAD', library('a', 'redis.log(redis.LOG_DEBUG, redis.REDIS_VERSION)')])
})

compat('what a function may do while it runs', async (t) => {
  const names = `local function names(t) local all = {} for name in pairs(t) do all[#all + 1] = name end table.sort(all) return all end`
  const code = [
    `local early = redis ${names}`,
    returning('members', '{names(early), names(redis)}'),
    returning('register', `early.register_function('x', names)`),
    returning('keys', 'KEYS'),
    returning('fail', `redis.call('nosuch')`),
    `redis.register_function{function_name = 'ro', flags = {'no-writes'}, callback = function(_, args) return redis.call(unpack(args)) end}`,
  ]
  await t.send(['FUNCTION', 'LOAD', library('a', code.join('\n'))])
  await t.run(`
    FCALL members 0
    FCALL register 0
    FCALL keys 0
    FCALL fail 0
    FCALL_RO ro 0 GET k
    FCALL ro 0 SET k 1`)
})

compat('FUNCTION LIST, STATS and FLUSH', async (t) => {
  const code = `redis.register_function{function_name = 'f', description = 'd', flags = {'allow-stale', 'no-writes'}, callback = function() end}`
  await t.send(['FUNCTION', 'LOAD', library('Mine', code)])
  await t.run(`
    FUNCTION LIST
    FUNCTION LIST WITHCODE LIBRARYNAME m*
    FUNCTION LIST LIBRARYNAME x*
    FUNCTION LIST LIBRARYNAME
    FUNCTION LIST WITHCODE WITHCODE
    FUNCTION STATS
    FUNCTION KILL
    FUNCTION FLUSH later
    FUNCTION FLUSH SYNC ASYNC
    FUNCTION FLUSH
    FUNCTION LIST
    FUNCTION DUMP`)
})

compat('FUNCTION DUMP and RESTORE', async (t) => {
  await t.send(['FUNCTION', 'LOAD', library('a', returning('f', '1'))])
  const payload = (await t.redis.callBuffer('FUNCTION', 'DUMP')) as Buffer
  await t.main.quietly('PING')
  const restore = (...policy: string[]) =>
    t.send(['FUNCTION', 'RESTORE', payload, ...policy], undefined, `FUNCTION RESTORE ${policy}`)
  for (const policy of [[], ['REPLACE'], ['x'], ['FLUSH', 'x']]) await restore(...policy)
  await t.send('FUNCTION FLUSH')
  await t.send(['FUNCTION', 'LOAD', library('b', returning('f', '2'))])
  for (const policy of ['APPEND', 'REPLACE', 'FLUSH']) await restore(policy)
  await t.run(`
    FCALL f 0
    FUNCTION RESTORE nonsense`)
})

compat('an endless function makes others BUSY until it is killed', async (t) => {
  const runner = await t.session()
  await t.send(['FUNCTION', 'LOAD', library('a', `redis.register_function('spin', function() while true do end end)`)])
  await t.send('CONFIG SET busy-reply-threshold 10')
  const reply = runner.send('FCALL spin 0 x')
  await t.until(async () => (await t.main.quietly('PING')) !== 'PONG')
  await t.send('FUNCTION STATS', ignoring(/^:\d\d+$/))
  await t.run(`
    GET k
    SCRIPT KILL
    FUNCTION KILL`)
  await reply
})
