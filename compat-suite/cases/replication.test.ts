import { compatOn, field, ignoring, type Stage, until } from '../harness/topologies'
import { pair } from '../harness/topologies/pair'

const compat = compatOn(pair)

/** Offsets, ids and ages depend on all that the servers did before. */
const history = ignoring(/(?<=(offset|lag|ago|histlen|seconds)[:=])-?\d+|(?<=replid2?:)\w+|^[:$]\d+$/)

const untilLinked = (s: Stage, name: string) =>
  until(async () => field(await s.ask(name, 'INFO replication'), 'master_link_status') === 'up')

async function describeBoth(s: Stage) {
  for (const name of ['primary', 'replica']) {
    for (const line of ['ROLE', 'INFO replication']) await s.send(name, line, history)
    await s.send(name, 'CONFIG GET replicaof')
  }
}

compat('ROLE and INFO replication', describeBoth)

compat(
  'writes reach the replica',
  `
  @primary
  SET k v PXAT 4000000000000
  INCRBYFLOAT f 1.5
  EVAL "return redis.call('RPUSH', 'l', 'a', 'b')" 0
  BLPOP l 0
  WAIT 1 0
  @replica
  MGET k f
  PEXPIRETIME k
  LRANGE l 0 -1`,
)

compat("the replica's clients hear of writes and messages", async (s) => {
  await s.run(`
    @replica
    CONFIG SET notify-keyspace-events EA
    @replica/listener
    PSUBSCRIBE *
    @replica/watcher
    WATCH k
    @primary
    PUBLISH news m
    SET k v PX 20`)
  await s.t.sleep(40)
  await s.run(`
    @primary
    GET k
    WAIT 1 0
    @replica/watcher
    MULTI
    EXEC
    @replica
    CONFIG SET notify-keyspace-events ""`)
  await (await s.on('replica/listener')).pushes()
  await s.t.see('HELLO', /mode,\w+,role,\w+/.exec(await s.ask('replica', 'HELLO'))![0])
})

compat(
  'WAIT and WAITAOF',
  `
  @primary
  SET k v
  WAIT 1 0
  WAIT 2 20
  WAIT -1 0
  WAIT x 0
  WAIT 1 -1
  WAIT 1 x
  WAITAOF 0 0 0
  WAITAOF 0 1 20
  WAITAOF 1 0 0
  WAITAOF 2 0 0
  WAITAOF x 0 0
  WAITAOF 0 -1 0
  WAITAOF 0 x 0
  WAITAOF 0 0 -1
  MULTI
  WAIT 2 0
  WAITAOF 0 1 0
  EXEC
  EVAL "return redis.call('WAIT', 2, 0)" 0
  @replica
  WAIT 0 0
  WAIT x 0
  WAITAOF 0 0 0
  WAITAOF 2 0 0`,
)

compat("WAITAOF counts a replica's log", async (s) => {
  await s.send('replica', 'CONFIG SET appendfsync always appendonly yes')
  await until(async () => field(await s.ask('replica', 'INFO persistence'), 'aof_rewrite_in_progress') === '0')
  await s.run(`
    @primary
    SET k v
    WAITAOF 0 1 0
    WAITAOF 0 2 20
    @replica
    CONFIG SET appendfsync everysec appendonly no`)
})

const ATTEMPTS = `
  SET k v
  GET k
  PING
  ECHO x
  PUBLISH c m
  PFCOUNT h
  EVAL "return redis.call('SET', 'k', 'v')" 0
  EVAL "return redis.pcall('SET', 'k', 'v')" 0
  EVAL "return redis.call('GET', 'k')" 0
  EVAL_RO "return redis.call('SET', 'k', 'v')" 0
  EVAL "#!lua\\nreturn 1" 0
  EVAL "#!lua flags=no-writes\\nreturn 1" 0
  EVAL "#!lua flags=allow-stale\\nreturn 1" 0
  EVAL "#!lua flags=no-writes,allow-stale\\nreturn redis.call('GET', 'k')" 0
  EVAL "#!lua flags=no-writes,allow-stale\\nreturn redis.call('ECHO', 'k')" 0
  FUNCTION FLUSH
  SCRIPT FLUSH
  GETEX k
  SORT_RO l
  XREADGROUP GROUP g c STREAMS s >
  MULTI
  SET k v
  EXEC
  MULTI
  GET k
  EXEC`

compat(
  'READONLY',
  `@replica${ATTEMPTS}
   CONFIG SET replica-read-only no${ATTEMPTS}
   DEL k`,
)

compat(
  'NOREPLICAS',
  `
  @primary/late
  MULTI
  SET k v
  @primary
  CONFIG SET min-replicas-to-write 2${ATTEMPTS}
  @primary/late
  EXEC
  @primary
  CONFIG SET min-replicas-max-lag 0
  SET k v`,
)

compat('min_slaves_good_slaves', async (s) => {
  await s.send('primary', 'CONFIG SET min-replicas-to-write 1')
  await s.send('primary', 'INFO replication', history)
})

compat(
  'REPLCONF',
  `
  @primary
  REPLCONF
  REPLCONF capa
  REPLCONF capa eof capa unknown
  REPLCONF listening-port 1234
  REPLCONF listening-port x
  REPLCONF ip-address 127.0.0.1
  REPLCONF ip-address ${'x'.repeat(256)}
  REPLCONF rdb-only 0
  REPLCONF rdb-only 2
  REPLCONF rdb-only x
  REPLCONF rdb-channel 0
  REPLCONF rdb-channel 2
  REPLCONF unknown 1`,
)

compat(
  'FAILOVER is refused',
  `
  @primary
  FAILOVER ABORT
  FAILOVER ABORT x
  FAILOVER x
  FAILOVER TIMEOUT
  FAILOVER TIMEOUT 0
  FAILOVER TIMEOUT x
  FAILOVER TIMEOUT 1 TIMEOUT 1
  FAILOVER TO 127.0.0.1
  FAILOVER TO 127.0.0.1 x
  FAILOVER TO 127.0.0.1 <primary.port>
  FAILOVER FORCE
  FAILOVER FORCE TIMEOUT 10
  @replica
  FAILOVER`,
)

compat('REPLICAOF and SLAVEOF', async (s) => {
  await s.run(`
    @primary
    SET kept 1
    WAIT 1 0
    REPLICAOF NO ONE
    @replica
    REPLICAOF 127.0.0.1 <primary.port>
    REPLICAOF 127.0.0.1 x
    REPLICAOF 127.0.0.1 65536
    REPLICAOF 127.0.0.1 -1
    EVAL "return redis.call('REPLICAOF', 'NO', 'ONE')" 0
    SLAVEOF no one
    GET kept
    SET own 1
    FAILOVER`)
  await s.send('replica', 'INFO replication', history)
  await s.on('replica/blocked')
  const blocked = s.send('replica/blocked', 'BLPOP none 0')
  await until(async () => field(await s.ask('replica', 'INFO clients'), 'blocked_clients') === '1')
  await s.send('replica', 'SLAVEOF 127.0.0.1 <primary.port>')
  await blocked
  await untilLinked(s, 'replica')
  await s.send('replica', 'MGET kept own')
})

for (const command of ['SYNC', 'PSYNC ? -1']) {
  compat(`${command} sends a snapshot and then the writes`, async (s) => {
    const heard = await s.raw('primary/link', command)
    await until(() => /(REDIS|VALKEY)0/.test(heard()))
    await s.send('primary', 'SET k v')
    await until(() => heard().endsWith('v\r\n'))
    const received = heard()
    const [header, announcement, length] = /^\n*(\+.*\r\n)?\n*\$(\d+)\r\n/.exec(received)!
    const writes = received.slice(header.length + Number(length)).replace(/\*1\r\n\$4\r\nping\r\n/gi, '')
    const seen = [announcement, received.slice(header.length, header.length + 9), writes]
    await s.t.see(command, seen, ignoring(/\w{40} \d+/))
  })
}

compat(
  'SYNC and PSYNC are refused',
  `
  @primary
  PSYNC ? x
  PSYNC other 0 FAILOVER
  MULTI
  SYNC
  PSYNC ? -1
  EXEC
  @replica
  PSYNC other 0 FAILOVER`,
)

compat('FAILOVER swaps the roles', async (s) => {
  await s.run(`
    @primary
    SET k v
    WAIT 1 0
    FAILOVER TO 127.0.0.1 <replica.port>`)
  await untilLinked(s, 'primary')
  await s.run(`
    @primary
    SET k w
    @replica
    SET k w GET
    WAIT 1 0`)
  await describeBoth(s)
})

compat('MASTERDOWN', async (s) => {
  await s.send('replica', 'CONFIG SET replica-serve-stale-data no')
  await s.deployment.cutLink!()
  await s.run(`
    @replica${ATTEMPTS}
    CONFIG SET replica-serve-stale-data yes
    GET k
    SYNC
    PSYNC ? -1`)
  await s.send('replica', 'INFO replication', history)
})
