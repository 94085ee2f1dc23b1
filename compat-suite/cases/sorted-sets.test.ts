import { Random } from '../../lib/structures/random'
import { compat, type Scenario } from '../harness'

const FILL = 'ZADD z 1 a 2 b 2 c 3.5 d inf e'

/** A case that runs under each encoding, and also observes its keyspace events. */
function inBothEncodings(name: string, script: string): void {
  for (const [encoding, entries] of Object.entries({ listpack: 128, skiplist: 0 })) {
    compat(`${name} (${encoding})`, async (t) => {
      await t.main.quietly(`CONFIG SET zset-max-ziplist-entries ${entries}`)
      const events = await t.keyspaceEvents()
      await t.run(script)
      await events.pushes()
    })
  }
}

inBothEncodings(
  'ZADD and ZINCRBY',
  `ZADD z XX 1 a
   ZADD z XX INCR 1 a
   ZADD z 1 a 2 b 3 a
   ZADD z NX 9 a 4 c
   ZADD z GT CH 1 a 5 b 1 d
   ZADD z LT XX CH 1 a 9 b 1 e
   ZADD z GT INCR -1 a
   ZADD z INCR 0 a
   ZINCRBY z inf a
   ZINCRBY z -inf a
   ZINCRBY z -0 zero
   ZADD z 1 f nan g
   ZMSCORE z a b c d e f zero
   ZREM z a b nothing
   ZCARD z
   ZREM z c d zero`,
)

inBothEncodings(
  'ranks and ranges',
  `${FILL}
   ZRANK z c
   ZREVRANK z d WITHSCORE
   ZRANK z none
   ZRANK z none WITHSCORE
   ZRANGE z -100 1 WITHSCORES
   ZRANGE z 1 -2 REV LIMIT 1 -1
   ZREVRANGE z 3 1
   ZRANGE z +inf (1 BYSCORE REV LIMIT 1 2
   ZRANGEBYSCORE z 2 (inf WITHSCORES
   ZRANGEBYSCORE z 1 3.5 LIMIT -2 5
   ZREVRANGEBYSCORE z 3.5 1 LIMIT -2 1
   ZRANGEBYSCORE z 1 3.5 LIMIT -5 5
   ZCOUNT z (2 2
   ZRANGESTORE copy z 2 3.5 BYSCORE
   ZRANGE copy 0 -1 WITHSCORES
   ZRANGESTORE copy none 0 -1
   ZREMRANGEBYSCORE z (1 2
   ZREMRANGEBYRANK z 0 -1`,
)

inBothEncodings(
  'lexical ranges',
  `ZADD z 0 "" 0 a 0 aa 0 b 0 "\\xff"
   ZRANGEBYLEX z - (b
   ZRANGEBYLEX z ( + LIMIT 1 2
   ZRANGEBYLEX z - + LIMIT -2 1
   ZREVRANGEBYLEX z [b [a
   ZRANGE z + (aa BYLEX REV
   ZLEXCOUNT z + -
   ZLEXCOUNT z "-\\x00a" "+\\x00"
   ZLEXCOUNT z a +
   ZREMRANGEBYLEX z [a (b`,
)

compat(
  'lexical ranges over mixed scores',
  `ZADD z 1 c 2 a 3 d 4 b 5 e
   ZRANGEBYLEX z [b [d
   ZRANGEBYLEX z [a [c LIMIT 3 5
   ZREVRANGEBYLEX z [d [b
   ZLEXCOUNT z [a [b`,
)

inBothEncodings(
  'pops',
  `${FILL} 7 f 8 g
   ZPOPMIN z
   ZPOPMAX z 1
   ZPOPMAX z 0
   ZMPOP 2 none z MAX COUNT 2
   BZPOPMIN none z 0
   BZMPOP 0 1 z MIN COUNT 100
   ZPOPMIN z
   ZMPOP 1 z MIN
   BZPOPMAX z 0.01
   BZMPOP 0.01 1 z MAX
   MULTI
   BZPOPMIN z 0
   BZMPOP 0 1 z MIN
   EXEC`,
)

inBothEncodings(
  'union, intersection and difference',
  `${FILL}
   ZADD y 0.1 a -inf e 5 x
   SADD s a e 7
   ZUNION 4 z y s none WITHSCORES
   ZUNION 2 z y WEIGHTS 0 -1 AGGREGATE MIN WITHSCORES
   ZINTER 3 z y s WEIGHTS 0.2 3 0.7 WITHSCORES
   ZINTER 2 z y WEIGHTS 0 1 AGGREGATE MAX WITHSCORES
   ZDIFF 2 z s WITHSCORES
   ZDIFF 4 z y none none
   ZINTERCARD 2 z s
   ZINTERCARD 2 z z LIMIT 3
   ZUNIONSTORE z 2 z s
   ZINTERSTORE s 2 z y
   ZRANGE s 0 -1 WITHSCORES
   ZDIFFSTORE y 2 y y`,
)

inBothEncodings(
  'ZSCAN and ZRANDMEMBER',
  `ZADD z 0.1 a 1e18 b 1.5e-7 c -0 d -inf e 1000000000000000.25 f 1e22 gg
   ~unorderedPairs ZSCAN z 0 COUNT 100
   ZSCAN z 0 MATCH ?? COUNT 100
   ZSCAN z 0 NOVALUES
   ~unordered ZSCAN z 0 NOSCORES COUNT 100
   ZSCAN none 0 BOGUS
   ZRANDMEMBER z 100 WITHSCORES
   ~shape ZRANDMEMBER z
   ~shape ZRANDMEMBER z 3
   ~shape ZRANDMEMBER z -9 WITHSCORES
   ZRANDMEMBER z 0
   ZRANDMEMBER none
   ZRANDMEMBER none -1`,
)

compat(
  'a stored -0 survives only if the result is a skiplist by then',
  `CONFIG SET zset-max-ziplist-entries 1
   ZADD z -0 a 1 b
   ZRANGESTORE ranks z 0 -1
   ZSCORE ranks a
   ZRANGESTORE scores z 0 1 BYSCORE
   ZSCORE scores a
   ZUNIONSTORE union 1 z
   ZSCORE union a
   ZADD small 0 a
   ZUNIONSTORE negated 1 small WEIGHTS -1
   ZSCORE negated a`,
)

compat(
  'errors, and which comes first',
  `SET s text
   ZADD s x a
   ZADD s 1 a
   ZADD z NX XX
   ZADD z NX XX 1 a
   ZADD z GT LT 1 a
   ZADD z INCR 1 a 2 b
   ZINCRBY z nx a
   ZRANK s a b
   ZRANK s a b c
   ZRANGE s 0 1 LIMIT 0 1
   ZRANGE s - + BYLEX WITHSCORES
   ZRANGE s 0 1 REV REV
   ZRANGE s x 1
   ZRANGE s x 1 BOGUS
   ZRANGEBYSCORE s x 1 BOGUS
   ZRANGEBYLEX s - + WITHSCORES
   ZPOPMIN s -1
   ZUNIONSTORE d 0 s
   ZRANGEBYSCORE s 0 1 REV
   ZRANGESTORE d s 0 1 WITHSCORES
   ZPOPMIN s 0
   ZPOPMIN s x
   ZPOPMIN s 1 2
   ZMPOP 0 s MIN
   ZMPOP 1 s MIN COUNT 0
   ZMPOP 1 s MIN COUNT 1 COUNT 1
   BZMPOP x 1 s LEFT
   BZMPOP x 1 s MIN
   BZPOPMIN s -1
   BZPOPMIN none s 0
   ZUNION 0 s
   ZUNION 2 s
   ZUNION 1 s BOGUS
   ZUNION 2 a b WEIGHTS x
   ZUNION 1 a WEIGHTS x
   ZDIFF 1 a AGGREGATE MIN
   ZINTERCARD 1 a LIMIT -1
   ZRANDMEMBER s -9223372036854775808
   ZRANDMEMBER s 4611686018427387904 WITHSCORES
   ZSCAN s x`,
)

compat('blocked clients are served oldest first, and only by a sorted set', async (t) => {
  const first = await (await t.session()).block('BZPOPMAX other z 0')
  const second = await (await t.session()).block('BZMPOP 0 1 z MIN COUNT 2')
  const third = await (await t.session()).block('BZPOPMIN z 0')
  await t.run(`
    SET z text
    DEL z
    ZADD source 1 a 2 b 3 c
    ZUNIONSTORE z 1 source`)
  await Promise.all([first.reply, second.reply])
  await t.run(`
    EXISTS z
    ZINCRBY z 1.5 late`)
  await third.reply
})

compat('BZPOPMIN and BZPOPMAX share what one ZADD brings', async (t) => {
  const events = await t.keyspaceEvents()
  const first = await (await t.session()).block('BZPOPMAX z 0')
  const second = await (await t.session()).block('BZPOPMIN other z 0')
  await t.send('ZADD z 0.1 a 0.2 b')
  await Promise.all([first.reply, second.reply])
  await events.pushes()
})

compat('a sorted set stored over another type wakes nobody until the key is created anew', async (t) => {
  const { reply } = await (await t.session()).block('BZPOPMIN z 0')
  await t.run(`
    SET z text
    ZADD source 1 a
    ZUNIONSTORE z 1 source
    ZADD z 2 b
    ZCARD z
    RENAME source z
    ZCARD z`)
  await reply
})

compat('what counts as a score, and as a bound', async (t) => {
  const texts = ['', ' 1', '1 ', '+.5', '5.', '.', '1e', '+-1', 'nan', 'Infinity', 'infi', '1\0a', '(', '(1', '((1']
  texts.push('1e400', '1e-400', '0e999', '4e-324', '0x', '0x10', '-0X1.8p1', '0x1p-1074', '0x1p-1075', '0x3p-1075')
  texts.push('0x1p1024', '0x1.00000000000008', '0x1.00000000000018', '0x1.000000000000081')
  await t.run(FILL)
  for (const text of texts) {
    await t.send(['ZINCRBY', 'scores', text, text])
    await t.send(['ZCOUNT', 'z', text, '+inf'])
  }
})

async function observeScores(t: Scenario, scores: number[]): Promise<void> {
  await t.main.quietly(['ZADD', 'z', ...scores.flatMap((score, index) => [score, index])])
  await t.send(['ZMSCORE', 'z', ...scores.keys()], undefined, 'ZMSCORE')
}

compat(
  'scripts see and give the same digits',
  `ZADD z 0.1 a
   GEOADD g 2.3522 48.8566 paris
   EVAL "return {redis.call('zscore', 'z', 'a'), redis.call('geopos', 'g', 'paris')}" 0
   EVAL "return {{double = 0.1}, {double = 1e18}, {double = 0/0}}" 0`,
)

compat('scores are printed with the digits that Redis chooses', async (t) => {
  const random = new Random(1)
  const generated = Array.from({ length: 150 }, () => Number(`${random.fraction()}e${random.below(60) - 25}`))
  const edges = [1e23, 5e-324, 2.2250738585072014e-308, Number.MAX_VALUE, 2 ** 53, 2 ** 62, 2 ** 63, 1e21, 1e-6, 1e-7]
  await observeScores(t, [...edges, 0.1 + 0.2, 1234.5678901, 12345.6789012, 0.00012345678, ...generated])
})
