import { createHash } from 'node:crypto'
import { compat } from '../harness'
import { evalEach } from '../harness/lua'

const sha1 = (text: string) => createHash('sha1').update(text).digest('hex')

compat(
  'KEYS, ARGV and the key count',
  `EVAL "return {KEYS, ARGV}" 2 a "\\xff" "\\x00" c
   EVAL "KEYS[1] = 'changed' return KEYS" 1 a
   EVAL "return #KEYS" 0
   EVAL "return 1" -1
   EVAL "return 1" 2 a
   EVAL "return 1" x`,
)

compat(
  'the script cache',
  `EVALSHA ${sha1('return 1')} 0
   EVALSHA short x
   SCRIPT LOAD "return 1"
   SCRIPT LOAD "return ("
   EVAL "return 2" 0
   EVALSHA ${sha1('return 1').toUpperCase()} 0
   EVALSHA_RO ${sha1('return 2')} 0
   SCRIPT EXISTS ${sha1('return 1')} ${sha1('return 3')} ${sha1('return 2').toUpperCase()}
   SCRIPT SHOW ${sha1('return 2').toUpperCase()}
   SCRIPT SHOW ${sha1('return 3')}
   SCRIPT SHOW short
   SCRIPT EXISTS
   SCRIPT FLUSH later
   SCRIPT FLUSH ASYNC
   SCRIPT EXISTS ${sha1('return 1')}
   SCRIPT KILL
   SCRIPT DEBUG NO
   SCRIPT DEBUG NO Lua
   SCRIPT DEBUG NO js
   SCRIPT DEBUG maybe`,
)

compat('only the last 500 scripts of EVAL are kept', async (t) => {
  await t.send('SCRIPT LOAD "return -1"')
  await Promise.all(Array.from({ length: 502 }, (_, i) => t.redis.eval(`return ${i === 400 ? 0 : i}`, 0)))
  await t.main.quietly('PING')
  await t.send(['SCRIPT', 'EXISTS', ...[-1, 0, 1, 2].map((i) => sha1(`return ${i}`))])
})

compat(
  'Lua values as replies',
  evalEach(String.raw`
    return {3.99, -3.99, -0.5, 2^53 + 2, 2^63, 0/0, 1/0}
    return {1, 2, nil, 4}
    return {true, false, 'a\0b', {}, {{1}}, type, cjson.null, x = 1}
    return
    return {ok = 'a\r\nb'}
    return {err = 'CODE a\r\nb'}
    return {err = ''}
    return {err = '-x y'}
    return {err = 1, ok = 2, 3}
    return {{err = 'E nested'}, {ok = 'fine'}}
    return {{double = 1.5}, {double = 1/0}, {big_number = '12\n3'}, {verbatim_string = {format = 'md', string = 'a'}}}
    return {{map = {a = 1, b = {2}, c = 3}}, {set = {a = true, b = false}}}
    return setmetatable({}, {__index = function() return 'x' end})
    redis.setresp(3) return {true, false}`),
)

compat('replies as Lua values', async (t) => {
  await t.run(`
    SET s text
    HSET h f v
    SADD set m
    ZADD z 1.5 m
    SET n 9007199254740993`)
  const commands = [
    ...["'get','s'", "'get','none'", "'ping'", "'incr','n'", "'hgetall','h'", "'smembers','set'", "'zscore','z','m'"],
    ...["'zrange','z',0,-1,'withscores'", "'mget','none','s'", "'lpop','none',1", "'incr','s'", "'info','cluster'"],
    ...["'blpop','none',0", "'brpoplpush','none','x',0"],
  ]
  for (const protocol of [2, 3]) {
    for (const command of commands) {
      const script = `redis.setresp(${protocol}) local r = redis.pcall(${command}) return {cjson.encode({r}), r}`
      await t.send(['EVAL', script, 0])
    }
  }
})

compat('a number passed to redis.call keeps its digits', async (t) => {
  for (const number of '1e15 1e17 1700000000123 0.1 1/3 1e19 2^62 2^63 -0 0/0 -1/0 1e-5 1e300'.split(' ')) {
    await t.send(['EVAL', `return redis.call('echo', ${number})`, 0])
  }
})

compat(
  'errors carry the hash and the line',
  evalEach(String.raw`
    error('plain')
    error({err = 'MINE own code'})
    error()
    error(true)
    error(redis.error_reply('x'))
    local t = nil return t.x
    redis.call('set', 'k', 'text') return redis.call('incr', 'k')
    return redis.pcall('incr', 'k')
    return {pcall(redis.call, 'incr', 'k')}
    return redis.call()
    return redis.pcall()
    return redis.call('get')
    return redis.call('get', {})
    return redis.call('nosuch')
    return redis.call('client', 'nosuch')
    return redis.call('object', 'nosuch')
    return redis.call('object', 'encoding')
    return redis.call('XRead', 'block', 0, 'streams', 'none', '$')
    return cjson.encode({pcall(redis.call)})
    return cjson.encode({pcall(error, {err = 'E own'})})
    return cjson.encode({xpcall(function() redis.call('incr', 'k') end, function(e) return e end)})
    return ...
    return redis.call('multi')
    return redis.call('eval', 'return 1', 0)
    return cjson.encode({redis.pcall('nosuch'), redis.pcall()})
    return (`),
)

compat('the line of an error', 'EVAL "local function f()\\n\\nredis.call(\'nosuch\')\\nend\\nf()" 0')

compat(
  'the redis library',
  evalEach(String.raw`
    local names = {} for name in pairs(redis) do names[#names + 1] = name end table.sort(names) return names
    return {redis.REDIS_VERSION, redis.REDIS_VERSION_NUM, redis.LOG_WARNING, redis.REPL_ALL, redis.REPL_AOF, redis.REPL_SLAVE}
    return {redis.error_reply('x'), redis.error_reply('-A b'), redis.error_reply('A b\r\n'), redis.error_reply(''), redis.error_reply(1)}
    return {redis.status_reply('fine'), redis.status_reply()}
    return {redis.sha1hex(''), redis.sha1hex('\255'), redis.sha1hex(1), redis.sha1hex({})}
    return redis.sha1hex()
    return redis.log(redis.LOG_DEBUG, 'a', 1)
    return redis.log(1)
    return redis.log('x', 'y')
    return redis.log(9, 'y')
    return redis.setresp()
    return redis.setresp(4)
    return redis.set_repl(redis.REPL_NONE)
    return redis.set_repl()
    return redis.set_repl(9)
    return redis.acl_check_cmd('get', 'k')
    return redis.acl_check_cmd()
    return redis.acl_check_cmd('nosuch')
    return redis.acl_check_cmd('get')
    return {redis.replicate_commands(), redis.breakpoint(), redis.debug()}
    redis.call('set', 'k', 1) return {redis.replicate_commands()}
    return {server == redis, server.SERVER_NAME, server.VALKEY_VERSION, server.VALKEY_VERSION_NUM, server.call('ping')}
    return __redis__err__handler('x')`),
)

compat(
  'globals and libraries are read-only',
  evalEach(String.raw`
    return nosuch
    return _G[1]
    return _G[{}]
    x = 1
    function f() end
    redis = nil
    redis.call = nil
    string.len = nil
    cjson.encode = nil
    rawset(_G, 'x', 1)
    setmetatable(_G, nil)
    table.insert(math, 1)
    getmetatable(_G).__index = nil
    return {io, require}
    return loadfile
    return os.execute
    return {pcall(function() return loadstring(string.dump(function() end))() end)}
    return loadstring('return nosuch')()`),
)

compat(
  'what a script may leave for the next',
  evalEach(String.raw`
    string.twice = function(s) return s .. s end
    return {('a'):twice(), string.len('a')}
    rawset(_G, 'kept', 1)
    kept = kept + 1 return kept
    loadstring('made = 1')() return made
    return {pcall(print), getfenv() == _G}`),
)

compat('a command that the server refuses to a script', async (t) => {
  const attempt = async (command: string) => {
    for (const how of ['call', 'pcall']) await t.send(['EVAL', `return redis.${how}(${command})`, 0])
  }
  await t.send('CONFIG SET maxmemory 1')
  await attempt("'set', 'k', 1")
  await t.run(`
    CONFIG SET maxmemory 0
    ACL SETUSER limited on >secret +@all -set ~a*
    AUTH limited secret`)
  for (const command of ["'set', 'a', 1", "'get', 'b'", "'publish', 'c', 1"]) await attempt(command)
})

compat(
  'an empty array through cjson',
  evalEach(String.raw`
    return cjson.encode(cjson.decode('{"a":[]}'))
    return {cjson.decode_array_with_array_mt(), cjson.new().decode_array_with_array_mt('on')}
    local j = cjson.new() j.decode_array_with_array_mt(true) return cjson.encode(j.decode('{"a":[],"b":{},"c":[[]]}'))
    local j = cjson.new() j.decode_array_with_array_mt(true) local t = j.decode('[1]') t.x = 1 t[30] = 1 return j.encode(t)
    local j = cjson.new() j.decode_array_with_array_mt(true) getmetatable(j.decode('[]')).x = 1
    return cjson.encode({setmetatable({a = 1}, {__is_cjson_array = 1}), setmetatable({}, {__is_cjson_array = false})})`),
)

compat(
  'SELECT in a script stays in the script',
  `EVAL "redis.call('select', 1) return redis.call('incr', 'k')" 0
   GET k`,
)

compat('shebang flags and read-only scripts', async (t) => {
  const write = `return redis.call('set', 'k', 1)`
  for (const line of [
    '#!lua',
    '#!lua flags=',
    '#!lua flags=no-writes,allow-oom',
    '#!lua flags=x',
    '#!lua a=b',
    '#!js',
    '#!js flags=x',
    '#!LUA',
    '#!lua "',
  ]) {
    await t.send(['EVAL', `${line}\n${write}`, 0])
  }
  await t.send(['EVAL', '#!lua', 0])
  await t.send(['EVAL', '#!lua\nerror("on line 2")', 0])
  for (const script of [
    write,
    `#!lua\nreturn 1`,
    `return redis.call('publish', 'c', 1)`,
    `return redis.call('get', 'k')`,
  ]) {
    await t.send(['EVAL_RO', script, 0])
  }
})

compat('a script is atomic, and wakes blocked clients when it ends', async (t) => {
  const { reply } = await (await t.session()).block('BLPOP list 0')
  await t.send(['EVAL', `redis.call('rpush', 'list', 'a', 'b') return redis.call('lpop', 'list')`, 0])
  await reply
})

compat("ioredis's defineCommand and scripts option", async (t) => {
  const lua = `return {KEYS[1], redis.call('incrby', KEYS[1], ARGV[1])}`
  const client: any = t.client({ keyPrefix: 'p:', scripts: { add: { lua, numberOfKeys: 1 } } }) // eslint-disable-line @typescript-eslint/no-explicit-any -- the methods are made at run time
  client.defineCommand('addAny', { lua })
  await t.see('first use', client.add('k', 1))
  await t.send('SCRIPT FLUSH')
  await t.see('after a flush', client.addBuffer('k', 2))
  await t.see('in a transaction', client.multi().addAny(1, 'k', 3).add('k', 'x').exec())
})

const ENDLESS = 'while true do end'

for (const [where, script, before, after] of [
  ['alone', ENDLESS, [], []],
  ['under pcall', `while true do pcall(function() ${ENDLESS} end) end`, [], []],
  ['in a transaction', ENDLESS, ['MULTI'], ['PING', 'EXEC']],
] as const) {
  compat(`an endless script ${where} makes others BUSY until it is killed`, async (t) => {
    const runner = await t.session()
    await t.send('CONFIG SET lua-time-limit 10')
    const lines = [...before, `EVAL "${script}" 0`, ...after]
    for (const line of lines.slice(0, -1)) await runner.send(line)
    const reply = runner.send(lines.at(-1)!)
    await t.until(async () => (await t.main.quietly('PING')) !== 'PONG')
    await t.run(`
      GET k
      MULTI
      GET k
      EXEC
      FUNCTION KILL
      FUNCTION STATS
      SCRIPT KILL`)
    await reply
    await t.send('PING')
  })
}
