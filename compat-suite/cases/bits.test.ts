import { compat } from '../harness'

compat(
  'SETBIT and GETBIT',
  `SETBIT k 9 1
   SETBIT k 9 1
   SETBIT k 30 0
   GET k
   GETBIT k 9
   GETBIT k 4294967295
   GETBIT k 4294967296
   SETBIT k 1 2
   SETBIT k -1 2
   SET n 12
   SETBIT n 15 1
   INCR n
   RPUSH l x
   SETBIT l 0 1`,
)

compat(
  'BITCOUNT and BITPOS over ranges',
  `SET k "\\xff\\xf0\\x00\\x01\\xff"
   BITCOUNT k
   BITCOUNT k 1 -2
   BITCOUNT k 5 31 BIT
   BITCOUNT k -50 -100
   BITCOUNT k -100 -50
   BITCOUNT k 0
   BITCOUNT none x 1
   BITPOS k 0
   BITPOS k 1 2
   BITPOS k 0 4
   BITPOS k 0 4 -1
   BITPOS k 1 12 30 BIT
   BITPOS k 2
   BITPOS k 1 0 x y
   BITPOS none 0
   BITPOS none 1`,
)

compat(
  'BITOP, on short and long values',
  `SET a "\\x0f\\xf0\\x55"
   SET b "\\x3c"
   BITOP AND d a b
   GET d
   BITOP OR d a b none
   GET d
   BITOP XOR d a b
   GET d
   BITOP NOT d a b
   BITOP OR d none
   EXISTS d
   SETBIT long 300001 1
   BITOP NOT d long
   BITCOUNT d 3 -3 BIT
   BITPOS d 0 5 -1 BIT
   BITOP AND d d a
   BITCOUNT d`,
)

compat(
  'BITFIELD',
  `BITFIELD k SET u8 #1 200 INCRBY u8 #1 100 GET i5 9
   BITFIELD k OVERFLOW SAT INCRBY i8 8 500 SET u4 0 -1 OVERFLOW FAIL INCRBY u2 100 4
   GET k
   BITFIELD k OVERFLOW SAT SET i8 0 -9223372036854775808 GET i8 0
   BITFIELD k SET i64 3 -2 INCRBY i64 3 1
   BITFIELD k GET u64 0
   BITFIELD k OVERFLOW never
   BITFIELD k SET u99 0
   BITFIELD_RO k GET u8 0
   BITFIELD_RO k SET u8 0 1
   BITFIELD none GET u8 0
   EXISTS none`,
)

compat(
  'BITOP DIFF, DIFF1, ANDOR and ONE',
  [
    'MSET a "\\xf0\\x0f" b "\\xcc" c "\\xaa\\x55\\x01\\x02\\x03"',
    ...['DIFF', 'DIFF1', 'ANDOR', 'ONE'].flatMap((operation) =>
      ['a', 'a b c', 'c none a', 'none none'].map((keys) => `BITOP ${operation} d ${keys}\nGET d`),
    ),
  ].join('\n'),
)

compat('ranges with parts missing, and writes that change no bit', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`SET a abc
    RPUSH l x
    BITCOUNT a 1
    BITCOUNT none 1
    BITCOUNT l x 1
    BITCOUNT a -1 -2 junk
    BITPOS none 1 x
    BITPOS l 1 x
    SETBIT a 1 1
    BITFIELD a SET u8 0 97`)
  await events.pushes()
})
