// Where two features meet: waits and WATCH with expiry, scripts with transactions, users with subscriptions.
import { compat } from '../harness'

for (const [wait, fill] of [
  ['BLPOP k 0.4', 'RPUSH k a'],
  ['BZPOPMIN k 0.4', 'ZADD k 1 a'],
  ['XREAD BLOCK 400 STREAMS k 0', 'XADD k 1-1 f v'],
]) {
  compat(`${wait} gets nothing from a key that expired before its turn`, async (t) => {
    const { reply } = await (await t.session()).block(wait)
    await t.run(`
      MULTI
      ${fill}
      PEXPIRE k 10
      DEBUG SLEEP 0.03
      EXEC`)
    await reply
  })
}

for (const [name, before, after] of [
  ['brings in an expired key', '', ''],
  ['brings in an expired key that is then removed', '', 'GET k'],
  ['brings in an expired key, and takes it out again', '', 'SWAPDB 0 1'],
  ['brings in an expired key that is then flushed', '', 'FLUSHDB'],
  ['brings in an expired key that is then written', '', 'SET k again'],
  ['puts an expired key in place of a live one', 'SET k live', ''],
  ['puts an expired key in place of another', 'SET k old PX 1', ''],
]) {
  compat(`WATCH, when SWAPDB ${name}`, async (t) => {
    await t.run(`
      DEBUG SET-ACTIVE-EXPIRE 0
      ${before}
      SELECT 1
      SET k v PX 1
      SELECT 0
      DEBUG SLEEP 0.005
      WATCH k
      SWAPDB 0 1
      ${after}
      MULTI
      PING
      EXEC`)
  })
}

compat(
  'the commands of a transaction inside a script',
  `EVAL "return redis.call('exec')" 0
   EVAL "return redis.pcall('exec', 'extra')" 0
   EVAL "return redis.call('multi')" 0
   EVAL "return redis.call('discard')" 0
   MULTI
   EVAL "return redis.pcall('exec')" 0
   PING
   EXEC`,
)

const CHANNEL_RULES = ['resetchannels', '&allowed', 'resetchannels (&allowed)']
const CHANGES = ['+get', '&other', '(&other)', 'resetchannels', 'allchannels']

for (const [given, rules] of CHANNEL_RULES.flatMap((given) => CHANGES.map((rules) => [given, rules]))) {
  compat(`a subscription made under another user, as ${given} gets ${rules}`, async (t) => {
    if ((await t.send(`ACL SETUSER app on nopass +@all ${given}`)) !== 'OK') throw new Error('It has no such rules')
    const subscriber = t.client({ retryStrategy: () => null })
    await subscriber.ping()
    // ioredis 5 lets a subscriber send nothing else, so these go around it.
    subscriber.stream.removeAllListeners('data').on('data', () => {})
    subscriber.stream.write('HELLO 3\r\nSUBSCRIBE news\r\nAUTH app any\r\n')
    await t.until(async () => String(await t.main.quietly('CLIENT LIST')).includes('user=app'))
    await t.run(`
      ACL SETUSER app ${rules}
      PUBSUB NUMSUB news`)
  })
}

compat(
  'field commands that end too soon',
  `HSET h f v
   HGETEX h PX 1000 FIELDS
   HGETEX h PX 1000 junk
   HGETEX h PX junk FIELDS
   HGETEX h PX -1 FIELDS
   HGETEX h PX 1000 FIELDS 1
   HGETEX h PX 1000 junk 1
   HGETEX h PX junk FIELDS 1
   HGETEX h PERSIST FIELDS 1
   HGETEX h PERSIST junk 1
   HGETEX h junk junk junk
   HGETEX none EXAT 1000 FIELDS
   SET s v
   HGETEX s EX 1000 FIELDS
   HSETEX h PX 1000 FIELDS 1
   HSETEX h FNX PX 1000 FIELDS
   HSETEX h FNX KEEPTTL FIELDS 1
   HEXPIRE h 10 NX FIELDS 1
   HPEXPIREAT h 10 NX FIELDS 0`,
)
