import { compat } from '../harness'
import { payloadAt } from '../harness/samples'

const LONG = 'x'.repeat(65)

compat(
  'the encodings of strings',
  [
    '0',
    '9999',
    '10000',
    '-1',
    '9223372036854775807',
    '9223372036854775808',
    '007',
    '""',
    'x'.repeat(44),
    'x'.repeat(45),
  ]
    .map(
      (value) => `
        SET k ${value}
        OBJECT ENCODING k
        OBJECT REFCOUNT k`,
    )
    .join('') +
    `
     APPEND a 1
     OBJECT ENCODING a
     APPEND a 2
     OBJECT ENCODING a
     COPY a b
     OBJECT ENCODING b
     INCR a
     OBJECT ENCODING a
     COPY a c
     RENAME c d
     OBJECT REFCOUNT d
     INCRBYFLOAT d 1
     OBJECT ENCODING d
     INCR d
     OBJECT REFCOUNT d
     SETRANGE r 0 x
     OBJECT ENCODING r`,
)

compat(
  'the encodings of collections',
  [
    'RPUSH l a',
    `RPUSH l ${'x'.repeat(9000)}`,
    'RPOP l',
    'SADD s 1',
    'SADD s a',
    `SADD s ${LONG}`,
    'ZADD z 1 a',
    `ZADD z 1 ${LONG}`,
    'HSET h a 1',
    'HEXPIRE h 100 FIELDS 1 none',
    `HSET h a ${LONG}`,
  ]
    .map(
      (line) =>
        `
        ${line}
        OBJECT ENCODING ${line.split(' ')[1]}
        COPY ${line.split(' ')[1]} c REPLACE
        OBJECT ENCODING c`,
    )
    .join('\n'),
)

compat('the longest embstr, by its key and expiry', async (t) => {
  for (const key of ['k', 'k'.repeat(30), 'k'.repeat(50)]) {
    for (const expiry of [[], ['EX', 100]]) {
      const lengths = Array.from({ length: 120 }, (_, length) => length)
      const encodings = await Promise.all(
        lengths.map((length) => {
          void t.redis.call('SET', key, 'x'.repeat(length), ...expiry)
          return t.redis.object('ENCODING', key)
        }),
      )
      await t.see(`a key of ${key.length} ${expiry.join(' ')}`, encodings.lastIndexOf('embstr'))
    }
  }
})

compat(
  'repeated members in one command',
  `CONFIG SET zset-max-ziplist-entries 2
   CONFIG SET set-max-intset-entries 2
   ZADD z 1 a 1 a 1 a
   OBJECT ENCODING z
   SADD s 1 1 1
   OBJECT ENCODING s`,
)

compat(
  'OBJECT on a missing key',
  `OBJECT ENCODING k
   OBJECT REFCOUNT k
   OBJECT IDLETIME k
   OBJECT FREQ k
   OBJECT junk k`,
)

compat('idle time', async (t) => {
  await t.send('SET k text')
  await t.send('OBJECT FREQ k')
  await t.send(['RESTORE', 'old', 0, await payloadAt(t, 'k'), 'IDLETIME', 500], undefined, 'RESTORE IDLETIME')
  await t.run(`~approximate(2) OBJECT IDLETIME old
    TYPE old
    ~approximate(2) OBJECT IDLETIME old
    GET old
    ~approximate(2) OBJECT IDLETIME old`)
})

compat('access frequency', async (t) => {
  await t.run(`
    CONFIG SET maxmemory-policy allkeys-lfu
    CONFIG SET lfu-log-factor 0
    CONFIG SET lfu-decay-time 0
    SET k text
    OBJECT IDLETIME k`)
  for (const line of [
    'EXISTS k',
    'GET k',
    'SET k 20000',
    'INCR k',
    'APPEND k 1',
    'TTL k',
    'TOUCH k',
    'DUMP k',
    'COPY k c',
  ])
    await t.run(`
      ${line}
      OBJECT FREQ k`)
  await t.run(`
    OBJECT FREQ c
    RENAME k r
    OBJECT FREQ r
    MOVE r 1
    SWAPDB 0 1
    OBJECT FREQ r`)
  await t.send(['RESTORE', 'hot', 0, await payloadAt(t, 'r'), 'FREQ', 254], undefined, 'RESTORE FREQ')
  await t.run(`
    OBJECT FREQ hot
    GET hot
    GET hot
    OBJECT FREQ hot`)
})
