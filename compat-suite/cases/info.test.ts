import { after, compat, ignoring, type Scenario, shape } from '../harness'

const sortedLines = after((text) =>
  String(text)
    .replace(/usec\w*=[\d.]+/g, '')
    .split('\r\n')
    .slice(1)
    .sort(),
)

async function seeFields(t: Scenario, names: string) {
  const info = String(await t.main.quietly('INFO'))
  for (const name of names.split(/\s+/)) await t.see(name, new RegExp(`^${name}:(.*)\r$`, 'm').exec(info)?.[1])
}

compat('INFO sections', async (t) => {
  const titles = after((text) => String(text).match(/# \w+/g))
  for (const names of ['', 'all', 'everything', 'CPU server', 'default commandstats'])
    await t.send(`INFO ${names}`, titles)
  await t.send('TIME', shape)
})

compat('INFO counts commands and errors', async (t) => {
  await t.run(`
    CONFIG RESETSTAT
    SET k v
    GET
    INCR k
    LPUSH k a
    NOSUCH
    MULTI
    GET k
    INCR k
    EXEC
    EVAL "return redis.call('incr', 'k')" 0
    EVAL "redis.pcall('incr', 'k') return redis.error_reply('MINE own')" 0
    BLPOP none 0.01
    INFO errorstats`)
  await t.send('INFO commandstats', sortedLines)
  await t.send(
    'INFO latencystats',
    after((text) =>
      String(text)
        .replace(/=[\d.]+/g, '')
        .split('\r\n')
        .slice(1)
        .sort(),
    ),
  )
  await seeFields(
    t,
    'total_commands_processed total_error_replies keyspace_hits keyspace_misses number_of_cached_scripts',
  )
})

compat('INFO describes the keys and the clients', async (t) => {
  await t.run(`
    SET a hello EX 100
    SET e ""
    SET big ${'x'.repeat(2048)}
    RPUSH l 1 2 3
    LPOP l 2
    HSET h f v
    HEXPIRE h 100 FIELDS 1 f`)
  await t.run(`
    SADD gone m
    SREM gone m
    SELECT 3
    ZADD z 1 a 2 b
    WATCH z y
    INFO keysizes`)
  await t.send('INFO keyspace', ignoring(/avg_ttl=\d+/))
  await (await t.session()).send('SUBSCRIBE a b')
  await t.redis.unwatch()
  await seeFields(t, 'pubsub_clients pubsub_channels watching_clients blocked_clients total_watched_keys')
})

compat(
  'MEMORY',
  `SET k v
   ~shape MEMORY USAGE k SAMPLES 0
   MEMORY USAGE none
   MEMORY USAGE k SAMPLES -1
   MEMORY USAGE k junk
   ~shape MEMORY DOCTOR
   MEMORY PURGE`,
)

compat('MEMORY STATS and MALLOC-STATS', async (t) => {
  await t.send('MSET a 1 b 2')
  await t.send(
    'MEMORY STATS',
    after((reply) => /"\$keys.count","(.*?)"/.exec(JSON.stringify(reply))?.[1]),
  )
  await t.send('MEMORY MALLOC-STATS', shape)
})

compat('past maxmemory, writes are refused', async (t) => {
  const write = `redis.call('set', 'k', 1)`
  await t.run(`
    SET k v
    MULTI
    SET k w`)
  await (await t.session()).send('CONFIG SET maxmemory 1')
  await t.run(`
    EXEC
    SET k w
    GET k
    EXPIRE k 100
    MULTI
    GET k
    EXEC`)
  for (const shebang of ['', '#!lua\n', '#!lua flags=allow-oom\n', '#!lua flags=no-writes\n']) {
    for (const code of ['return 1', write, `redis.call('del', 'none') ${write}`])
      await t.send(['EVAL', shebang + code, 0])
  }
  await t.send('DEL k')
})

compat('each eviction policy takes only the keys that it may', async (t) => {
  const events = await t.keyspaceEvents()
  for (const policy of [
    'volatile-lru',
    'volatile-lfu',
    'volatile-random',
    'volatile-ttl',
    'allkeys-lru',
    'allkeys-lfu',
    'allkeys-random',
  ]) {
    await t.run(`
      CONFIG SET maxmemory 0 maxmemory-policy ${policy}
      FLUSHALL
      SET kept 1
      SET brief 1 EX 100`)
    await events.quietly('PING')
    await t.run(`
      CONFIG SET maxmemory 1
      ~unordered KEYS *
      SET more 1`)
  }
  await seeFields(t, 'evicted_keys')
})
