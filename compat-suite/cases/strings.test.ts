import { compat } from '../harness'

compat(
  'SET and GET',
  `GET k
   SET k v
   GET k
   SET k ""
   GET k
   SET "" "\\x00\\xff\\r\\n"
   GET ""
   GET
   GET a b
   SET k`,
)

compat(
  'keys 0x80 and 0x81 are two keys',
  `SET "\\x80" one
   SET "\\x81" two
   MGET "\\x80" "\\x81"
   DBSIZE`,
)

compat(
  'SET conditions',
  `SET k a XX
   SET k a NX
   SET k b NX
   SET k c XX GET
   SET k d NX GET
   SET new d NX GET
   SET none d XX GET
   SET k e NX XX
   SET k e XX XX
   SET k e BOGUS
   MGET k new none`,
)

compat(
  'SET with a TTL, in any letter case',
  `set k v ex 5
   ~approximate(1) ttl k
   SET k v KEEPTTL
   ~approximate(1) TTL k
   SET k v
   TTL k
   SET k v Px 100000
   ~approximate(2000) PTTL k
   SET k v EXAT 4000000000
   PEXPIRETIME k
   SET k v PXAT 9223372036854775807
   PEXPIRETIME k
   SET k v PXAT 1
   GET k
   SET k v EX 10 EX 20
   ~approximate(1) TTL k`,
)

compat(
  'SET refuses bad TTLs',
  `SET k v EX 0
   SET k v PX -1
   SET k v EX
   SET k v EX 1.5
   SET k v EX 9223372036854775807
   SET k v PX 9223372036854775807
   SET k v EX 1 PX 1
   SET k v EX 1 KEEPTTL
   SET k v PERSIST
   SETEX k 0 v
   PSETEX k x v
   EXISTS k`,
)

compat(
  'SETNX, SETEX, PSETEX, GETSET and GETDEL',
  `SETNX k a
   SETNX k b
   SETEX k 100 c
   ~approximate(1) TTL k
   PSETEX k 200000 d
   ~approximate(1) TTL k
   GETSET k e
   TTL k
   GETSET new e
   GETDEL k
   GETDEL k`,
)

compat(
  'GETEX',
  `GETEX k EX 0
   SET k v
   GETEX k EX 0
   GETEX k EX 100
   GETEX k
   ~approximate(1) TTL k
   GETEX k PERSIST
   TTL k
   GETEX k PXAT 4000000000000
   PEXPIRETIME k
   GETEX k KEEPTTL
   GETEX k NX
   GETEX k EX 1 PERSIST
   GETEX k EXAT 1
   EXISTS k`,
)

compat(
  'MSET, MSETNX and MGET',
  `MSET a 1 b 2 a 3
   MSET a 1 b
   MSETNX b 9 c 9
   MSETNX c 8 d 9
   MSETNX c 8 d
   MGET a b c d e`,
)

compat(
  'counters are 64-bit',
  `INCR n
   DECR m
   INCRBY n 9007199254740992
   INCRBY n 1
   SET n 9223372036854775806
   INCR n
   INCR n
   DECRBY m 9223372036854775807
   DECR m
   DECRBY z -9223372036854775808
   DECRBY z 0
   INCRBY z 9223372036854775808
   MGET n m z`,
)

compat('counters take only canonical integers', async (t) => {
  for (const text of ['""', '" 1"', '"1 "', '+1', '01', '-0', '1.0', '1e3', '0x10', '"1\\n"']) {
    await t.run(`
      SET n ${text}
      INCR n
      INCRBY fresh ${text}`)
  }
})

compat('INCRBYFLOAT computes in long doubles', async (t) => {
  const steps = '0.1 0.2 -0.3 1e-18 5.0e3 .5 1. +2 0x1p4 1e17 1e30 -1e30 1e400 1e5000 1e-5000 inf nan "" " 1" 1e 1,5'
  for (const step of steps.split(/ (?!1")/)) await t.send(`INCRBYFLOAT f ${step}`)
  await t.run(`
    SET t 10.50 EX 100
    INCRBYFLOAT t 0.1
    ~approximate(1) TTL t
    SET t text
    INCRBYFLOAT t 1
    INCRBYFLOAT big 1e4932
    INCRBYFLOAT big 1e4932`)
})

compat(
  'APPEND, STRLEN and SETRANGE',
  `STRLEN k
   APPEND k 12
   APPEND k 3
   INCR k
   SETRANGE k 6 xy
   SETRANGE k 1 ""
   GET k
   STRLEN k
   SETRANGE none 5 ""
   EXISTS none
   SETRANGE k -1 x
   SETRANGE k 536870912 x
   APPEND empty ""
   EXISTS empty`,
)

compat('GETRANGE and SUBSTR', async (t) => {
  await t.run(`
    GETRANGE k 0 -1
    SET k hello
    SUBSTR k 1 2
    GETRANGE k x 1`)
  const bounds = [0, 2, 9, -1, -5, -9]
  for (const start of bounds) for (const end of bounds) await t.send(`GETRANGE k ${start} ${end}`)
})

compat('string commands publish keyspace events', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`
    SET k 1 EX 100
    DECR k
    INCRBYFLOAT k 1.5
    APPEND k 0
    SETRANGE k 0 2
    GETEX k PERSIST
    GETDEL k
    GET k`)
  await events.pushes()
})

compat('SET with a comparison', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`SET k a IFEQ a
    SET k a IFNE a
    SET k a
    SET k b IFEQ x GET
    SET k b IFEQ a GET EX 100
    SET k c ifeq b KEEPTTL
    ~approximate(2) TTL k
    SET k d IFEQ x IFEQ c
    SET k e IFNE x XX
    SET k e IFEQ e NX
    SET k e XX IFEQ e
    SET k e IFEQ e IFNE x
    SET k e IFEQ
    SET k ""
    SET k f IFDNE 2d06800538d394c2
    SET k f IFDEQ 2D06800538D394C2
    SET k g IFDEQ short
    SET none g IFDEQ short
    RPUSH l a
    SET l a IFEQ a
    MGET k none`)
  await events.pushes()
})

compat('DELEX and DELIFEQ', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`MSET a 1 b 2 c "" d 4
    RPUSH l a
    DELEX a IFEQ 2
    DELEX a IFEQ 1
    DELEX a IFNE 1
    DELEX b IFNE 2
    DELEX b junk 2
    DELEX b IFEQ
    DELEX b IFDEQ short
    DELEX b IFDNE 2d06800538d394c2
    DELEX c IFDEQ 2d06800538d394c2
    DELIFEQ d 5
    DELIFEQ d 4
    DELIFEQ none 4
    DELIFEQ l a
    DELEX l IFEQ a
    DIGEST l
    DELEX l
    DIGEST l`)
  await events.pushes()
})

compat('DIGEST, on each side of every length at which its hash changes method', async (t) => {
  for (const length of [0, 1, 2, 3, 4, 8, 9, 16, 17, 32, 33, 97, 128, 129, 144, 240, 241, 1024, 1025, 2048, 5000]) {
    await t.main.quietly(['SET', 'k', Buffer.from(Array.from({ length }, (_, i) => 200 + i * i * 7 + (i >> 8)))])
    await t.send('DIGEST k', undefined, `DIGEST of ${length} bytes`)
  }
})

compat('MSETEX', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`MSETEX 2 a 1 b 2 XX
    MSETEX 2 a 1 b 2 NX EX 100
    MSETEX 2 a 3 c 4 NX
    MSETEX 2 a 3 c 4 KEEPTTL
    MSETEX 1 b 5 XX
    ~approximate(2) TTL a
    TTL b
    MGET a b c
    MSETEX 0 a 1
    MSETEX 2 a 1
    MSETEX 1 a 1 GET
    MSETEX 1 a 1 EX 0
    MSETEX 1 a 1 EX 1 KEEPTTL`)
  await events.pushes()
})
