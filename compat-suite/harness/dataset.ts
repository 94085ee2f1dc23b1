// Data of every kind for the tests of files, and a way to read all of it back from any server.
import { splitWords } from '../../lib/protocol/quoting'
import { SAMPLES } from './samples'

/** A double's `Server`, or a client of any server. */
export interface Caller {
  callBuffer(command: string, ...args: (string | Buffer)[]): unknown
}

const asText = (reply: unknown): unknown =>
  Array.isArray(reply) ? reply.map(asText) : Buffer.isBuffer(reply) ? reply.toString('latin1') : reply

export async function call<T = string[]>(to: Caller, ...[name, ...args]: string[]): Promise<T> {
  return asText(await to.callBuffer(name, ...args.map((word) => Buffer.from(word, 'latin1')))) as T
}

/** Runs lines as redis-cli would read them. */
export async function run(to: Caller, lines: string[]): Promise<void> {
  for (const line of lines) await call(to, ...splitWords(line)!)
}

export const encode = (...commands: string[][]): string =>
  commands.map((argv) => `*${argv.length}\r\n${argv.map((word) => `$${word.length}\r\n${word}\r\n`).join('')}`).join('')

const numbers = (count: number, each: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => each(i)).join(' ')

/** Commands that Redis 7.0 has too. Each `prefix` gives other keys. */
export function dataOfRedis7(prefix: string): string[] {
  return [
    `SET ${prefix}compressible ${'squeeze '.repeat(60).replaceAll(' ', '_')} PXAT 4000000000000`,
    `MSET ${prefix}int8 -7 ${prefix}int16 3000 ${prefix}int32 -70000 "${prefix}\\x00\\xff" ""`,
    `RPUSH ${prefix}list a 1 -5000 ""`,
    `RPUSH ${prefix}quicklist ${numbers(12, (i) => `${i}${'n'.repeat(30)}`)} ${'w'.repeat(9000)}`,
    `SADD ${prefix}intset 1 -2 70000`,
    `SADD ${prefix}set a b ${'m'.repeat(70)}`,
    `ZADD ${prefix}zset 1.5 a -inf b 3 c`,
    `ZADD ${prefix}skiplist 0.25 ${'z'.repeat(70)} inf b`,
    `HSET ${prefix}hash a 1 b two`,
    `HSET ${prefix}table a 1 b ${'v'.repeat(70)}`,
    `PFADD ${prefix}hll a b c`,
    `GEOADD ${prefix}geo 13.4 52.5 berlin`,
    ...[1, 2, 3, 4, 5].map((i) => `XADD ${prefix}stream ${i}-1 ${i === 3 ? 'other' : 'f'} ${i}`),
    `XGROUP CREATE ${prefix}stream g 0`,
    `XGROUP CREATE ${prefix}empty g $ MKSTREAM`,
    `XREADGROUP GROUP g ann COUNT 3 STREAMS ${prefix}stream >`,
    `XCLAIM ${prefix}stream g ann 0 1-1 2-1 3-1 TIME 1700000000000 RETRYCOUNT 2`,
    `XCLAIM ${prefix}stream g bob 0 2-1 TIME 1700000001000`,
    `XACK ${prefix}stream g 1-1`,
    `XDEL ${prefix}stream 5-1`,
    `FUNCTION LOAD "#!lua name=${prefix}lib\\nredis.register_function('${prefix}one', function() return 1 end)"`,
    'SELECT 9',
    `SET ${prefix}elsewhere 9`,
    'SELECT 0',
  ]
}

export function dataOfEveryKind(prefix: string): string[] {
  const samples = Object.entries(SAMPLES).flatMap(([name, lines]) => [
    ...lines,
    `RENAME k "${prefix}${name}"`,
    'CONFIG SET list-max-listpack-size -2',
  ])
  return [
    ...dataOfRedis7(prefix),
    ...samples,
    `SADD ${prefix}many ${numbers(600, String)}`,
    `PFADD ${prefix}dense ${numbers(3000, String)}`,
    ...Array.from({ length: 120 }, (_, i) => `XADD ${prefix}long ${i + 1}-0 f ${i}`),
  ]
}

/** What a log does not carry, on Redis either: when consumers were last seen, and how entries are packed. */
const UNLOGGED = ['seen-time', 'active-time', 'radix-tree-keys', 'radix-tree-nodes']

function withoutFields(reply: unknown, names: string[]): unknown {
  if (!Array.isArray(reply)) return reply
  const kept = reply.filter((item, i) => !names.includes(item) && !names.includes(reply[i - 1]))
  return kept.map((item) => withoutFields(item, names))
}

async function readValue(from: Caller, key: string, type: string): Promise<unknown> {
  if (type === 'string') return call(from, 'GET', key)
  if (type === 'list') return call(from, 'LRANGE', key, '0', '-1')
  if (type === 'set') return (await call(from, 'SMEMBERS', key)).sort()
  if (type === 'zset') return call(from, 'ZRANGE', key, '0', '-1', 'WITHSCORES')
  if (type === 'stream') return withoutFields(await call(from, 'XINFO', 'STREAM', key, 'FULL', 'COUNT', '0'), UNLOGGED)
  // Such a digest is the double's own, so a module's value can be compared only between doubles.
  if (type !== 'hash') return call(from, 'DEBUG', 'DIGEST-VALUE', key)
  const fields = (await call(from, 'HKEYS', key)).sort()
  const times = await call(from, 'HPEXPIRETIME', key, 'FIELDS', `${fields.length}`, ...fields)
  return { fields, values: await call(from, 'HMGET', key, ...fields), times }
}

/** Every key of every database with its type, value and expiry, and the function libraries. It needs RESP2 replies. */
export async function readData(from: Caller): Promise<Record<string, unknown>> {
  const libraries = await call<string[][]>(from, 'FUNCTION', 'LIST', 'WITHCODE')
  const data: Record<string, unknown> = { libraries: libraries.map((library) => library.at(-1)).sort() }
  for (let db = 15; db >= 0; db--) {
    await call(from, 'SELECT', `${db}`)
    for (const key of await call(from, 'KEYS', '*')) {
      const type = await call<string>(from, 'TYPE', key)
      data[`${db} ${key}`] = [type, await readValue(from, key, type), await call(from, 'PEXPIRETIME', key)]
    }
  }
  return data
}

/** Writes whose effects are other commands than were sent, and those that only some versions have. */
export const writesOfAnyVersion = (prefix: string): string[] =>
  `SET %ttl v EX 1000000
  SETEX %setex 1000000 v
  GETEX %ttl EX 2000000
  INCRBYFLOAT %float 0.1
  RPUSH %from a b c d e f g h 13 200 70000 5000000000
  BRPOPLPUSH %from %to 1
  BLMOVE %from %to LEFT LEFT 1
  BLPOP %from 1
  LMPOP 1 %from LEFT COUNT 2
  EXPIRE %from 1000000
  SADD %popped 1 2 3
  SPOP %popped 2
  ZADD %scores 0.1 a 2 b 3 c 4 d
  BZPOPMAX %scores 1
  ZMPOP 1 %scores MAX COUNT 2
  HSET %fields a 1 b 2 c 3
  HINCRBYFLOAT %fields a 0.5
  HEXPIRE %fields 1000000 FIELDS 1 b
  HGETDEL %fields FIELDS 1 c
  MSETEX 2 %one 1 %two 2 EX 1000000
  SET %one 3 IFEQ 1
  DELEX %two IFEQ 2
  DELIFEQ %two 2
  XADD %auto MAXLEN ~ 5 * f 1
  XADD %auto * f 2
  XGROUP CREATE %auto g 0
  XREADGROUP GROUP g c NOACK COUNT 1 STREAMS %auto >
  EVAL "redis.call('SET', KEYS[1], 1, 'EX', 1000000)" 1 %scripted`
    .replaceAll('%', prefix)
    .split(/\n */)

/** For a server of any version. A command that it refuses answers with an empty list. */
export const lenient = (to: Caller): Caller => ({
  callBuffer: (...args) => new Promise((resolve) => resolve(to.callBuffer(...args))).catch(() => []),
})
