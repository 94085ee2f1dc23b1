import { compat, splitLines } from '../harness'

compat(
  'COMMAND INFO',
  `COMMAND INFO get mset ping zunionstore CONFIG|get nosuch get|x
   COMMAND COUNT`,
)

compat('COMMAND lists every command', async (t) => {
  const all = (await t.redis.call('COMMAND')) as [string, number][]
  await t.see('COMMAND', all.map(([name, arity]) => `${name} ${arity}`).sort())
})

compat(
  'COMMAND LIST',
  `~unordered COMMAND LIST FILTERBY PATTERN cl*|get*
   ~unordered COMMAND LIST FILTERBY ACLCAT Transaction
   COMMAND LIST FILTERBY ACLCAT nosuch
   COMMAND LIST FILTERBY MODULE nosuch
   COMMAND LIST FILTERBY colour red
   COMMAND LIST FILTERBY`,
)

compat('COMMAND GETKEYS and GETKEYSANDFLAGS', async (t) => {
  const lines = splitLines(`
    GET k
    GET
    PING
    nosuch
    SET k v
    SET k v get
    MSET a 1 b 2
    BLPOP a b 0
    LMOVE a b LEFT LEFT
    OBJECT ENCODING k
    EVAL s 0
    EVAL s 2 a b c
    EVAL s 3 a
    ZUNIONSTORE d 2 a b
    ZUNION 0 a
    ZUNION x a
    XREAD COUNT 1 STREAMS streams b 0 0
    XREADGROUP GROUP streams c STREAMS a >
    XREAD STREAMS a b 0
    SPUBLISH c m
    SORT k BY store STORE x STORE d
    SORT_RO k
    BITFIELD k GET u8 0
    BITFIELD k SET u8 0 1
    GEORADIUS k 0 0 1 km STORE d
    GEORADIUSBYMEMBER k m 1 km STOREDIST d
    MIGRATE h 1 k 0 1
    MIGRATE h 1 "" 0 1 AUTH keys KEYS a b`)
  for (const line of lines)
    await t.run(`
      COMMAND GETKEYS ${line}
      COMMAND GETKEYSANDFLAGS ${line}`)
})
