import { once } from 'node:events'
import { after, compatOn, field, rewrite, type Stage, until } from '../harness/topologies'
import { cluster } from '../harness/topologies/cluster'

// The tags {b} and {f} are in two slots of the primary a, {c} is on b, and {a} is on c.
const compat = compatOn(cluster)
const SLOT_OF_B = 3300

/** Lines of CLUSTER NODES in any order, without their times and epochs. */
const nodeLines = after((value) =>
  rewrite(value, (leaf) =>
    String(leaf)
      .replace(/^(\$|=txt:)/, '$1\n')
      .replace(/ \d+ \d+ \d+ (?=connected)/g, ' ')
      .split('\n')
      .sort(),
  ),
)

/** Shards, and the nodes of each, come in the order of their random ids. Offsets depend on earlier cases. */
const shards = after((value) =>
  rewrite(
    value,
    (leaf) => leaf,
    (list) => {
      const masked = list.map((item, i) => (list[i - 1] === '$replication-offset' ? 'offset' : item))
      const isOfRecords = masked.every(
        (item) =>
          /^(\{"%":\[)?\["\$(slots|id)",/.test(JSON.stringify(item)) && !(Array.isArray(item) && item.length === 2),
      )
      return isOfRecords ? masked.map((item) => JSON.stringify(item)).sort() : masked
    },
  ),
)

/** Redis lists a kind of bus message once it has counted one, and the double has no bus. Epochs depend on the past. */
const withoutGossip = after((value) =>
  String(value).replace(/cluster_stats_messages_\w+_(sent|received):\d+\r\n|(?<=(sent|received|epoch):)\d+/g, ''),
)

compat('the cluster describes itself', async (s) => {
  for (const name of ['a', 'b2']) {
    await s.run(`
      @${name}
      CLUSTER MYID
      ~ignoring(\\w{40}) CLUSTER MYSHARDID
      CLUSTER SLOTS
      INFO cluster`)
    await s.send(name, 'CLUSTER SHARDS', shards)
    for (const line of ['NODES', 'REPLICAS <b.id>', 'SLAVES <c.id>']) await s.send(name, `CLUSTER ${line}`, nodeLines)
    await s.send(name, 'CLUSTER INFO', withoutGossip)
  }
  await s.t.see('mode', /(?:redis|server)_mode:(\w+)/.exec(await s.ask('a', 'INFO server'))?.[1])
  await s.run(`
    @a
    CLUSTER REPLICAS none
    CLUSTER REPLICAS <a2.id>
    CLUSTER SLOTS x
    CLUSTER none
    CONFIG GET databases`)
})

compat(
  'hash tags and the keys of a slot',
  `
  @a
  CLUSTER KEYSLOT ""
  CLUSTER KEYSLOT key
  CLUSTER KEYSLOT {b}x
  CLUSTER KEYSLOT x{b}{c}
  CLUSTER KEYSLOT {}b
  CLUSTER KEYSLOT {{b}}
  CLUSTER KEYSLOT x{b
  CLUSTER KEYSLOT }b{
  CLUSTER KEYSLOT "\\xff\\x00"
  MSET {b}1 1 {b}2 2
  CLUSTER COUNTKEYSINSLOT 3300
  CLUSTER COUNTKEYSINSLOT 16383
  CLUSTER COUNTKEYSINSLOT 16384
  CLUSTER COUNTKEYSINSLOT x
  ~unordered CLUSTER GETKEYSINSLOT 3300 5
  ~shape CLUSTER GETKEYSINSLOT 3300 1
  CLUSTER GETKEYSINSLOT 3300 0
  CLUSTER GETKEYSINSLOT 3300 -1
  CLUSTER GETKEYSINSLOT -1 1
  CLUSTER GETKEYSINSLOT x 1`,
)

compat(
  'MOVED and CROSSSLOT',
  `
  @a
  GET c
  MGET b f
  MGET c a
  MGET {c}1 {c}2
  WATCH c
  WATCH b f
  OBJECT ENCODING c
  MEMORY USAGE c
  XREAD STREAMS b f 0 0
  ZUNIONSTORE b 1 f
  SORT b STORE f
  BLPOP c 0
  MULTI
  SET b 1
  SET c 1
  EXEC
  MULTI
  SET b 1
  SET f 1
  EXEC
  EXEC
  MULTI
  MGET b f
  EXEC
  MULTI
  SET b 1
  SPUBLISH f m
  EXEC
  WATCH f
  MULTI
  SET b 1
  EXEC`,
)

const SCRIPTS = ['', '#!lua\\n', '#!lua flags=allow-cross-slot-keys\\n'].flatMap((shebang) => [
  `EVAL "${shebang}return redis.call('GET', 'c')" 0`,
  `EVAL "${shebang}return redis.call('GET', 'f')" 1 b`,
  `EVAL "${shebang}return redis.call('MGET', 'b', 'f')" 0`,
  `EVAL "${shebang}redis.call('GET', 'b') return redis.call('GET', 'f')" 0`,
  `EVAL "${shebang}return redis.call('SPUBLISH', 'c', 'm')" 0`,
])

compat(
  'scripts',
  `
  @a
  EVAL "return 1" 1 c
  EVAL "return 1" 2 b f
  EVAL "#!lua flags=no-cluster\\nreturn 1" 0
  EVAL "return redis.call('SELECT', 1)" 0
  ${SCRIPTS.join('\n')}`,
)

const ON_REPLICA = `
  GET b
  GET c
  SET b 2
  FLUSHALL
  DBSIZE
  WATCH b
  PFCOUNT {b}h
  SPUBLISH b m
  EVAL "return redis.call('GET', 'b')" 1 b
  EVAL "return redis.call('GET', 'b')" 0
  EVAL "return redis.call('SET', 'b', 2)" 1 b
  EVAL "#!lua\\nreturn 1" 1 b
  EVAL_RO "return redis.call('GET', 'b')" 1 b
  MULTI
  GET b
  EXEC
  MULTI
  SET b 2
  EXEC`

compat(
  'READONLY and READWRITE',
  `@a
   SET b 1
   WAIT 1 0
   @a2${ON_REPLICA}
   READONLY${ON_REPLICA}
   READWRITE
   GET b`,
)

compat(
  'what cluster mode refuses',
  `
  @a
  SELECT 0
  SELECT 1
  SELECT -1
  SELECT x
  SWAPDB 0 0
  MOVE b 1
  COPY b {b}2 DB 1
  COPY b {b}2 DB 0
  REPLICAOF NO ONE
  FAILOVER
  FAILOVER ABORT
  SORT b BY w*
  SORT b BY nosort
  SORT b BY {b}*
  SORT b GET w*
  SORT b GET #
  SORT b GET {b}*
  CLUSTER FAILOVER
  CLUSTER FAILOVER x
  CLUSTER FAILOVER FORCE x`,
)

compat('pub/sub', async (s) => {
  await s.run(`
    @a2/shard
    SSUBSCRIBE b
    @c/all
    SUBSCRIBE news
    @a2/all
    SUBSCRIBE news
    @a
    SPUBLISH c m
    SPUBLISH b m
    PUBLISH news m
    PUBSUB SHARDNUMSUB b c`)
  const refused = await s.raw(
    'a/refused',
    `
    SSUBSCRIBE c
    SSUBSCRIBE b f
    SUNSUBSCRIBE c
    PING`,
  )
  await until(() => refused().includes('PONG'))
  await s.t.see('channels of other slots', refused())
  await s.t.sleep(100)
  for (const name of ['a2/shard', 'c/all', 'a2/all']) await (await s.on(name)).pushes()
})

compat('a slot on the move', async (s) => {
  await s.run(`
    @a
    MSET {b}gone 1 {b}here 2`)
  const heard = await s.raw('a/shard', 'SSUBSCRIBE b')
  await until(heard)
  const move = await s.deployment.moveSlot!(SLOT_OF_B, 'a', 'b')
  await move.moveKeys('{b}gone')
  await s.run(`
    @a
    GET {b}here
    GET {b}gone
    SET {b}new 1
    MGET {b}here {b}gone
    MGET {b}gone {b}new
    SPUBLISH b m
    MULTI
    GET {b}here
    SPUBLISH b m
    EXEC
    MGET {b}here {b}here
    EVAL "return redis.call('SET', '{b}new', 1)" 0
    EVAL "return redis.call('GET', '{b}gone')" 1 {b}here
    EVAL "return redis.call('MGET', '{b}here', '{b}gone')" 1 {b}here
    MULTI
    GET {b}here
    GET {b}gone
    EXEC
    @b
    GET {b}gone
    ASKING
    GET {b}gone
    GET {b}gone
    ASKING
    MGET {b}gone {b}here
    ASKING
    MGET {b}new {b}new
    ASKING
    SPUBLISH b m
    ASKING
    EVAL "return redis.call('GET', '{b}gone')" 1 {b}gone
    ASKING
    MULTI
    GET {b}gone
    GET {b}here
    EXEC
    ASKING
    MULTI
    GET {b}gone
    EXEC`)
  for (const name of ['a', 'b']) await s.send(name, 'CLUSTER NODES', nodeLines)
  await s.t.see('the client follows ASK', (await s.cluster()).get('{b}gone'))
  await move.finish()
  await s.run(`
    @a
    GET {b}here
    CLUSTER SLOTS
    @b
    MGET {b}here {b}gone`)
  await until(() => heard().includes('sunsubscribe'))
  await s.t.see('the subscriber', heard())
  await (await s.deployment.moveSlot!(SLOT_OF_B, 'b', 'a')).finish()
})

compat('a blocked client follows its slot', async (s) => {
  await s.on('a/blocked')
  const blocked = s.send('a/blocked', 'BLPOP b 5')
  await until(async () => field(await s.ask('a', 'INFO clients'), 'blocked_clients') === '1')
  await (await s.deployment.moveSlot!(SLOT_OF_B, 'a', 'b')).finish()
  await blocked
  await (await s.deployment.moveSlot!(SLOT_OF_B, 'b', 'a')).finish()
})

compat('READONLY and ASKING as state of the connection', async (s) => {
  await s.run(`
    @a2
    READONLY`)
  await s.t.see('flags', /flags=\w+/.exec(await s.ask('a2', 'CLIENT INFO'))![0])
  await s.run(`
    @a2
    MULTI
    READWRITE
    GET b
    EXEC
    GET b
    @a
    ASKING
    GET c
    READONLY
    GET c
    SET b 1`)
  await s.t.see('HELLO', /mode,\w+,role,\w+/.exec(await s.ask('a2', 'HELLO'))![0])
})

compat("ioredis's Cluster class", async (s) => {
  const [redis, listener] = [await s.cluster(), await s.cluster()]
  for (const key of ['a', 'b', 'c']) await s.t.see(`set ${key}`, redis.set(key, key))
  await s.t.see('mget', redis.mget('a', 'b'))
  await s.t.see('pipeline', redis.pipeline().get('b').get('f').exec())
  await s.t.see('pipeline over two nodes', redis.pipeline().get('a').get('b').exec())
  await s.t.see('multi', redis.multi().incr('{c}n').get('c').exec())
  await s.t.see('eval', redis.eval("return redis.call('GET', KEYS[1])", 1, 'a'))
  await s.t.see(
    'nodes',
    (['master', 'slave'] as const).map((role) => redis.nodes(role).map(({ options }) => `${options.port}`)),
    after((value) => (value as string[][]).map((ports) => [...ports].sort())),
  )
  await s.t.see(
    'dbsize',
    Promise.all(redis.nodes('master').map((node) => node.dbsize())).then((sizes) => sizes.sort()),
  )
  await listener.subscribe('news')
  const message = once(listener, 'message')
  await redis.publish('news', 'm')
  await s.t.see('message', message)
})

async function failOver(s: Stage, to: string, from: string) {
  // Its own primary must know the node as its replica to hand over, and so must the others to vote for it.
  const asReplica = new RegExp(`^${s.deployment.nodes[to].id} \\S+ slave ${s.deployment.nodes[from].id}`, 'm')
  const epochOf = async (name: string) => field(await s.ask(name, 'CLUSTER INFO'), 'cluster_current_epoch')
  for (const primary of ['a', 'b', from]) {
    await until(async () => asReplica.test(await s.ask(primary, 'CLUSTER NODES')))
    await until(async () => (await epochOf(primary)) === (await epochOf(to)))
  }
  await s.send(to, 'CLUSTER FAILOVER')
  await until(async () => field(await s.ask(from, 'INFO replication'), 'master_link_status') === 'up')
  await until(async () => (await s.ask(to, 'WAIT 1 100')) === '1')
  await s.run(`
    @${from}
    GET a
    @${to}
    INCR a
    WAIT 1 0`)
}

compat('CLUSTER FAILOVER', async (s) => {
  await failOver(s, 'c2', 'c')
  await failOver(s, 'c', 'c2')
})
