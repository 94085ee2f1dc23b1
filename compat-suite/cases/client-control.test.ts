import { compat, ignoring, splitLines } from '../harness'

const ofThisRun = ignoring(
  /\b(id|l?addr|fd|age|idle|qbuf(-free)?|multi-mem|rb[sp]|tot-mem|tot-net-(in|out)|tot-cmds)=\S+/,
)

compat('CLIENT INFO and LIST', async (t) => {
  const other = await t.session({ disableClientInfo: true })
  const id = await other.quietly('CLIENT ID')
  const list = (label) => t.send(`CLIENT LIST ID ${id} 99999999`, ofThisRun, label)
  await other.run(`
    CLIENT SETNAME other
    SELECT 3
    CLIENT NO-EVICT on
    CLIENT NO-TOUCH on
    WATCH a b`)
  await other.send('CLIENT INFO', ofThisRun)
  await other.run(`
    CLIENT TRACKING on BCAST PREFIX z
    MULTI
    SET a 1`)
  await list('in a transaction')
  await t.run(`
    SELECT 3
    SET a 2`)
  await list('with a tripped watch')
  if ((await other.send('RESET')) !== 'RESET') return
  await list('after RESET')
  await other.send('SUBSCRIBE a b')
  await t.send('CLIENT LIST TYPE pubsub', ofThisRun)
  await t.run(`
    CLIENT LIST TYPE master
    CLIENT LIST TYPE slave`)
})

compat('the fields of CLIENT LIST', async (t) => {
  const other = await t.session({ disableClientInfo: true })
  await other.run(`
    CLIENT CAPA nosuch REDIRECT
    CLIENT SETNAME other
    SUBSCRIBE a`)
  await t.send('CLIENT LIST TYPE pubsub', ofThisRun)
})

compat('CLIENT INFO counts traffic', async (t) => {
  const counts = async () => String(await t.main.quietly('CLIENT INFO')).match(/(?<=tot-(net-in|cmds)=)\d+/g) ?? []
  const before = await counts()
  await t.run(`
    EVAL "redis.call('PING')" 0
    MULTI
    PING
    EXEC`)
  await t.see(
    'bytes and commands',
    (await counts()).map((count, i) => Number(count) - Number(before[i])),
  )
})

compat('CLIENT LIST with filters', async (t) => {
  const [one, two] = [await t.session({ disableClientInfo: true }), await t.session({ disableClientInfo: true })]
  const ids = `${await one.quietly('CLIENT ID')} ${await two.quietly('CLIENT ID')}`
  await one.run(`
    CLIENT SETNAME one
    CLIENT SETINFO lib-name mine
    CLIENT SETINFO lib-ver 1
    CLIENT CAPA redirect
    SELECT 1
    MULTI`)
  await two.send('CLIENT SETNAME two')
  const negatable = `TYPE normal|TYPE primary|USER default|USER x|ADDR x|LADDR x|NAME one|NAME ""|LIB-NAME mine|LIB-VER 1|DB 1|DB 16|DB x|FLAGS x|FLAGS N|FLAGS xb|FLAGS ""|FLAGS Z|CAPA r|CAPA ""|CAPA z|IP 127.0.0.1|IP 127.0.0|ID 0|ID x|IDLE 100|IDLE 0|MAXAGE 100|SKIPME yes`
  for (const filter of negatable.split('|').flatMap((each) => [each, `NOT-${each}`])) {
    const reply = await t.main.quietly(`CLIENT LIST ID ${ids} ${filter}`)
    await t.see(filter, typeof reply === 'string' ? reply.match(/ name=\w*/g) : reply)
  }
  await t.send(`CLIENT KILL ID ${ids} NOT-ID ${ids}`, undefined, 'kill neither')
})

compat(
  'CLIENT IMPORT-SOURCE',
  `CLIENT IMPORT-SOURCE on
   CLIENT IMPORT-SOURCE x
   CLIENT IMPORT-SOURCE off`,
)

compat(
  'bad arguments',
  `CLIENT LIST x
   CLIENT LIST TYPE x
   CLIENT LIST ID
   CLIENT LIST ID x
   CLIENT LIST TYPE normal x
   CLIENT KILL x
   CLIENT KILL ID 0 ADDR nowhere:1
   CLIENT KILL ID x
   CLIENT KILL TYPE x
   CLIENT KILL USER x
   CLIENT KILL SKIPME x
   CLIENT KILL MAXAGE x
   CLIENT KILL MAXAGE 0
   CLIENT KILL ID 1 ID
   CLIENT KILL a b
   CLIENT UNBLOCK x
   CLIENT UNBLOCK x x
   CLIENT UNBLOCK 1 ERROR x
   CLIENT UNBLOCK -1
   CLIENT PAUSE x
   CLIENT PAUSE -1
   CLIENT PAUSE 9223372036854775807
   CLIENT PAUSE x x
   CLIENT PAUSE 0 ALL x
   CLIENT REPLY x
   CLIENT NO-EVICT x
   CLIENT NO-TOUCH x`,
)

compat('CLIENT KILL', async (t) => {
  const connect = async () => {
    const session = await t.session({ retryStrategy: () => null })
    const id = await session.quietly('CLIENT ID')
    const [, address] = new RegExp(`^id=${id} addr=(\\S+)`, 'm').exec(String(await session.quietly('CLIENT LIST')))
    return { session, id, address }
  }
  const all = [await connect(), await connect(), await connect(), await connect()]
  const [first, second, third, fourth] = all
  await t.send(`CLIENT KILL ID ${first.id} MAXAGE 1000`, undefined, 'too young')
  await t.send(`CLIENT KILL ID ${first.id} LADDR nowhere:1`, undefined, 'another listener')
  await t.send(`CLIENT KILL ID ${first.id} USER default TYPE normal`, undefined, 'by id')
  await t.send(`CLIENT KILL ${second.address}`, undefined, 'by address')
  await third.session.send(`CLIENT KILL ID ${third.id}`, undefined, 'itself, skipped')
  await third.session.send(`CLIENT KILL ID ${third.id} SKIPME no`, undefined, 'itself')
  await fourth.session.send('SUBSCRIBE a')
  await t.run(`
    CLIENT KILL TYPE pubsub
    PUBLISH a b`)
  await t.until(() => all.every(({ session }) => session.redis.status === 'end'))
})

compat('CLIENT UNBLOCK', async (t) => {
  const other = await t.session()
  const id = await other.quietly('CLIENT ID')
  for (const reason of ['', 'TIMEOUT', 'ERROR']) {
    const { reply } = await other.block('BLPOP q 0')
    await t.send(`CLIENT UNBLOCK ${id} ${reason}`, undefined, reason)
    await reply
  }
  await t.send(`CLIENT UNBLOCK ${id}`, undefined, 'not blocked')
})

compat('a write pause postpones whatever might write, in order', async (t) => {
  const lines = splitLines(`
    RPUSH l 1
    RPUSH l 2
    PUBLISH a b
    PFCOUNT h
    EVAL "return 1" 0
    EXEC`)
  const sessions = await Promise.all(lines.map(() => t.session()))
  await sessions.at(-1).run(`
    MULTI
    RPUSH l 3`)
  if ((await t.send('CLIENT PAUSE 5000 WRITE')) !== 'OK') return
  const waiting = []
  for (const [i, line] of lines.entries()) waiting.push((await sessions[i].block(line)).reply)
  await t.run(`
    LLEN l
    EVAL_RO "return 1" 0
    EVAL "#!lua flags=no-writes\\nreturn 2" 0
    SET
    CLIENT UNPAUSE`)
  await Promise.all(waiting)
  await t.send('LRANGE l 0 -1')
})

compat('a pause with no mode holds reads too', async (t) => {
  const startedAt = Date.now()
  await t.run(`
    CLIENT PAUSE 20
    GET k`)
  await t.see('it waited', Date.now() - startedAt >= 19)
})

compat('a pause ends by itself', async (t) => {
  if ((await t.send('CLIENT PAUSE 0 WRITE')) !== 'OK') return
  const startedAt = Date.now()
  await t.run(`
    CLIENT PAUSE 0
    PING
    MULTI
    CLIENT PAUSE 10 ALL
    CLIENT PAUSE 60 WRITE
    EXEC
    PING`)
  await t.see('the stricter mode lasted to the later end', Date.now() - startedAt >= 59)
})

compat('a pause hides expired keys and keeps them', async (t) => {
  await t.run(`
    MULTI
    SET k v PX 10
    CLIENT PAUSE 5000 WRITE
    EXEC`)
  await t.sleep(30)
  await t.run(`
    GET k
    DBSIZE
    KEYS *
    RANDOMKEY
    CLIENT UNPAUSE
    GET k
    DBSIZE`)
})

compat('a watched key that expires during a pause aborts EXEC', async (t) => {
  await t.run(`
    SET k v PX 100
    WATCH k
    CLIENT PAUSE 5000 WRITE`)
  await t.sleep(110)
  await t.run(`
    MULTI
    PING
    EXEC
    CLIENT UNPAUSE`)
})

compat('a pause holds eviction back', async (t) => {
  await t.run(`
    SET k v
    MULTI
    CONFIG SET maxmemory-policy allkeys-random
    CLIENT PAUSE 5000 WRITE`)
  await t.run(`
    CONFIG SET maxmemory 1
    EXEC
    DBSIZE
    CLIENT UNPAUSE
    DBSIZE
    CONFIG SET maxmemory 0`)
})

compat('CLIENT REPLY', async (t) => {
  // ioredis expects a reply to every command, so the silent ones go straight to its socket.
  const unanswered = (script) =>
    t.redis.stream.write(
      splitLines(script)
        .map((line) => `${line}\r\n`)
        .join(''),
    )
  unanswered(`
    CLIENT REPLY SKIP
    INCR n`)
  await t.send('INCR n')
  unanswered(`
    CLIENT REPLY SKIP
    CLIENT REPLY SKIP
    nosuch`)
  await t.send('INCR n')
  unanswered(`
    CLIENT REPLY OFF
    INCR n
    CLIENT REPLY SKIP
    INCR n
    INCR n`)
  await t.run(`
    CLIENT REPLY ON
    GET n`)
})

compat('RESET turns replies on', async (t) => {
  if ((await t.send('RESET')) !== 'RESET') return
  t.redis.stream.write('CLIENT REPLY OFF\r\n')
  await t.send('RESET')
})

compat(
  'CLIENT NO-TOUCH',
  `CONFIG SET maxmemory-policy allkeys-lfu lfu-log-factor 0 lfu-decay-time 0
  SET k v
  CLIENT NO-TOUCH on
  GET k
  EVAL "return redis.call('GET', 'k')" 0
  OBJECT FREQ k
  TOUCH k
  OBJECT FREQ k
  CLIENT NO-TOUCH off
  GET k
  OBJECT FREQ k`,
)

compat('maxclients', async (t) => {
  await t.send('CONFIG SET maxclients 1')
  const refused = t.client({ lazyConnect: true, retryStrategy: () => null }).on('error', () => {})
  await refused.connect().catch(() => {})
  await t.until(() => refused.status === 'end')
  await t.see('counted', /rejected_connections:\d+/.exec(await t.redis.info('stats'))[0])
})
