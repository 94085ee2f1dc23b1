import { encodeListpack } from '../../lib/rdb/listpack'
import { writePayload } from '../../lib/rdb/payload'
import { compat, type Scenario, unordered, unorderedPairs } from '../harness'
import { payloadAt, SAMPLES } from '../harness/samples'

/** A payload with a valid footer. Each part is a byte, or a string to be stored with its length. */
function payloadOf(...parts: (number | string | Buffer)[]): Buffer {
  const payload = writePayload((writer) => {
    for (const part of parts) {
      if (typeof part === 'number') writer.byte(part)
      else writer.string(part)
    }
  })
  return Buffer.from(payload, 'latin1')
}

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex')

async function restoreAndRead(t: Scenario, payload: Buffer): Promise<void> {
  await t.send(['RESTORE', 'k', 0, payload, 'REPLACE'], undefined, 'RESTORE k')
  await t.send('OBJECT ENCODING k')
  const type = await t.send('TYPE k')
  if (type === 'string') await t.send('GET k')
  if (type === 'list') await t.send('LRANGE k 0 -1')
  if (type === 'set') await t.send('SMEMBERS k', unordered)
  if (type === 'zset') await t.send('ZRANGE k 0 -1 WITHSCORES')
  if (type === 'hash') await t.send('HGETALL k', unorderedPairs)
  if (type === 'hash') await t.send('HPEXPIRETIME k FIELDS 2 a b')
}

for (const [name, script] of Object.entries(SAMPLES)) {
  compat(`a round trip: ${name}`, async (t) => {
    for (const line of script) await t.main.quietly(line)
    await restoreAndRead(t, await payloadAt(t, 'k'))
  })
}

// Equal bytes show that each side reads what the other writes. Redis compresses anything longer.
compat(
  'short payloads are the same bytes',
  [
    'SET k text',
    'SET k -300',
    'RPUSH k a 1 -1',
    'SADD k 2 -1',
    'SADD k 70000',
    'SADD k b 1',
    'ZADD k 1.5 a',
    'HSET k a 1',
  ]
    .map(
      (line) => `
        ${line}
        DUMP k
        DEL k`,
    )
    .concat('DUMP k')
    .join('\n'),
)

/** "a", 5, "b", 300 */
const ZIPLIST = hex('17000000 12000000 0400 000161 03f6 020162 03c02c01 ff')
const TIME = [...hex('004094 52a3030000')]

for (const [name, payload] of Object.entries({
  'a linked list': payloadOf(1, 2, 'a', '7'),
  'a plain set of integers': payloadOf(2, 2, '9', '7'),
  'a plain set': payloadOf(2, 2, '9', 'a'),
  'scores as text': payloadOf(3, 3, 'a', '1.5', 'b', 254, 'c', 255),
  'a plain hash': payloadOf(4, 1, 'a', '1'),
  'a zipmap': payloadOf(9, hex('02 0161 0100 31 0162 0102 32 0000 ff')),
  'a list in a ziplist': payloadOf(10, ZIPLIST),
  'a sorted set in a ziplist': payloadOf(12, ZIPLIST),
  'a hash in a ziplist': payloadOf(13, ZIPLIST),
  'a quicklist of ziplists': payloadOf(14, 2, ZIPLIST, ZIPLIST),
  'a quicklist of one ziplist': payloadOf(14, 1, ZIPLIST),
  'a plain node': payloadOf(18, 1, 1, 'a'),
  'an empty node': payloadOf(18, 2, 2, encodeListpack([]), 2, encodeListpack(['a'])),
  'a compressed string': payloadOf(0, 0xc3, ...hex('09 4047 016161 e03a00 016161')),
  'pre-release field times': payloadOf(22, 2, 0x81, ...[...TIME].reverse(), 'a', '1', 0, 'b', '2'),
  'pre-release packed field times': payloadOf(23, encodeListpack(['a', '1', '4000000000000', 'b', '2', '0'])),
  'field times': payloadOf(24, ...TIME, 2, 6, 'a', '1', 0, 'b', '2'),
  'bytes after the value': payloadOf(0, 'a', 1, 2),
  'an empty list': payloadOf(1, 0),
  'an unknown type': payloadOf(99, 'a'),
}))
  compat(`RESTORE of ${name}`, (t) => restoreAndRead(t, payload))

compat('the options, errors and events of RESTORE', async (t) => {
  const events = await t.keyspaceEvents()
  const payload = `"${payloadOf(0, 'text').toString('hex').replace(/../g, '\\x$&')}"`
  await t.run(
    `RESTORE k x y z
     RESTORE k x y
     RESTORE k -1 y
     RESTORE k 0 y
     RESTORE k 0 y IDLETIME -1
     RESTORE k 0 y FREQ 256
     RESTORE k 0 y FREQ 1 IDLETIME 1
     RESTORE k 0 y IDLETIME
     RESTORE k 100000 %
     ~approximate(2) TTL k
     RESTORE k x y
     RESTORE k 0 y REPLACE
     RESTORE k 4000000000000 % REPLACE ABSTTL
     PEXPIRETIME k
     RESTORE-ASKING k 0 % REPLACE
     TTL k
     RESTORE k 1 % REPLACE ABSTTL
     RESTORE k 1 % ABSTTL
     EXISTS k`.replaceAll('%', payload),
  )
  await events.pushes()
  await t.send(`RESTORE k 9223372036854775807 ${payload}`)
})
