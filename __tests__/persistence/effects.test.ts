import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { encode, readData, run } from '../../compat-suite/harness/dataset'
import { COMMON_WORDS, linesOf } from '../../compat-suite/harness/grammar'
import type { Family } from '../../compat-suite/harness/sequences'
import { Redis, Server } from '../../lib'
import { EffectStream, Target } from '../../lib/engine/effects'
import { replay } from '../../lib/features/persistence/aof/replay'
import { MODULE_NAMES } from '../../lib/profiles/names'
import { CommandError } from '../../lib/protocol/reply'
import { splitWords } from '../../lib/protocol/quoting'

const RUNS = Number(process.env.EFFECT_RUNS ?? 15)
const START = 1_800_000_000_000
const AFTER_EVERY_TTL = 5_000_000_000_000
const FOLDER = join(__dirname, '../../compat-suite/generated/families')

/** `TICK` is no command: it moves the clock. */
const TIME = ['(TICK (1 | 20 | 60) | PEXPIRE <key> (10 | 50) | DEL <key>)']
const lua = (code: string) => `EVAL "${code}" 2 <key> <key>`

const families: Record<string, Family> = {
  'random and blocking pops': {
    templates: [
      '(SADD <key> {<member>} {<member>} | SPOP <key> [<count>])',
      '(RPUSH <key> {<value>} | ZADD <key> {<index> <member>})',
      '((BLPOP | BRPOP | BZPOPMIN | BZPOPMAX) {<key>} 0 | BRPOPLPUSH <key> <key> 0 | BLMOVE <key> <key> LEFT RIGHT 0)',
      '(BLMPOP 0 2 <key> <key> (LEFT | RIGHT) | BZMPOP 0 2 <key> <key> (MIN | MAX)) [COUNT <count>]',
    ],
  },
  scripts: {
    templates: [
      lua("redis.call('SADD', KEYS[1], 1, 2, 3) redis.call('SET', KEYS[2], redis.call('SPOP', KEYS[1]), 'PX', 30)"),
      lua("redis.call('RPUSH', KEYS[1], redis.call('TIME')[2], math.random(99)) error('halfway')"),
      lua("redis.call('SELECT', 3) redis.call('INCR', KEYS[1]) redis.call('XADD', KEYS[2], '*', 'f', 1)"),
      lua("redis.set_repl(redis.REPL_NONE) redis.call('GET', KEYS[1])"),
      `FUNCTION LOAD [REPLACE] "#!lua name=l\\nredis.register_function('f', function(k) return redis.call('INCR', k[1]) end)"`,
      '(FCALL f 1 <key> | FUNCTION (DELETE l | FLUSH) | INCR <key> | MULTI | EXEC | DEBUG SET-ACTIVE-EXPIRE (0 | 1))',
    ],
  },
  'short lives': {
    templates: [
      '(SET <key> <value> [PX 15 | KEEPTTL] [NX | XX] | PSETEX <key> 30 1 | GETEX <key> (PX 15 | PERSIST) | INCRBYFLOAT <key> 0.1)',
      '(HSET <key> {<member> 1} | (HINCRBY | HINCRBYFLOAT | HSETNX) <key> <member> 2 | HDEL <key> <member>)',
      '(HPEXPIRE <key> (10 | 40) [NX | GT] | HPERSIST <key> | HGETEX <key> PX 15 | HGETDEL <key>) FIELDS 1 <member>',
      'HSETEX <key> [FNX | FXX] [PX 15 | KEEPTTL] FIELDS 1 <member> 1',
      '(DEBUG SET-ACTIVE-EXPIRE (0 | 0 | 1) | (RENAME | RENAMENX | COPY) <key> <key> | MOVE <key> 1 | SWAPDB 0 1 | SELECT (0 | 1))',
    ],
  },
  eviction: {
    templates: [
      'SETRANGE (<key> | <member>) 30000 x',
      'LIMIT (allkeys-random | allkeys-lru | volatile-ttl)',
      'APPEND <key> y',
    ],
  },
  'consumer groups': {
    templates: [
      'XADD a [MAXLEN [~] 4] * f <value>',
      '(XGROUP CREATE a g 0 MKSTREAM | XTRIM a MAXLEN 2 | XGROUP DELCONSUMER a g bob | XGROUP SETID a g (0 | $))',
      'XREADGROUP GROUP g (ann | bob) [COUNT 1] [NOACK] STREAMS a >',
      'XAUTOCLAIM a g (ann | bob) (0 | 15) 0 [COUNT 1] [JUSTID]',
    ],
  },
}
// Users are not data, and their commands would lock the test out.
for (const file of readdirSync(FOLDER).filter((name) => name !== 'acl.ts')) {
  const exported = Object.entries(jest.requireActual<Record<string, Family>>(join(FOLDER, file)))
  for (const [name, family] of exported) if (family.templates) families[name] = family
}

function frozenAt(time: number): Server {
  const server = new Server({ seed: 1, modules: MODULE_NAMES })
  server.clock.freeze()
  server.clock.set(time)
  return server
}

/** Gathers a server's effects as its log would hold them. */
function logOf(server: Server): string[][] {
  const log: string[][] = []
  const stream = new EffectStream(Target.aof)
  server.withDatabase(0, (_, { effects }) =>
    effects.sinks.add((unit) => log.push(...(stream.commandsFor(unit) as string[][]))),
  )
  return log
}

async function expectSameAfterReplay(source: Server, log: string[][]) {
  const bytes = Buffer.from(encode(...log), 'latin1')
  const now = source.clock.now()
  const expected = await readData(source)
  for (const time of [now, AFTER_EVERY_TTL]) {
    const copy = frozenAt(time)
    expect(copy.withDatabase(0, (_, engine) => replay(engine, bytes))).toBe(bytes.length)
    copy.clock.set(now)
    expect(await readData(copy)).toEqual(expected)
  }
}

function perform(server: Server, line: string): void {
  const [name, ...args] = splitWords(line)!
  if (name === 'TICK') return void server.clock.advance(Number(args[0]))
  if (name === 'LIMIT') {
    const used = Number(/used_memory:(\d+)/.exec(server.call('INFO', 'memory') as string)![1])
    return void server.call('CONFIG', 'SET', 'maxmemory-policy', args[0], 'maxmemory', used + 40_000)
  }
  // Reading a consumer's history changes delivery counts, and Redis logs nothing for it.
  if (name === 'XREADGROUP' && !/STREAMS (\S+ >|\S+ \S+ > >)$/.test(line)) return
  // Likewise a query of a t-digest compresses it, which decides the centroids that later observations join.
  if (/^TDIGEST\.(\w*RANK|CDF|QUANTILE|TRIMMED_MEAN)$/.test(name)) return
  try {
    server.call(name, ...args.map((word) => Buffer.from(word, 'latin1')))
  } catch (thrown) {
    if (!(thrown instanceof CommandError) && (thrown as Error).name !== 'ReplyError') throw thrown
  }
}

test.each(Object.keys(families))('replayed effects give the same data, now and much later: %s', async (name) => {
  const { templates, words, setup = [] } = families[name]
  const line = fc.oneof(
    ...[...templates, ...templates, ...TIME].map((template) =>
      linesOf(template.replace(/^~\S+ /, ''), { ...COMMON_WORDS, ...words }).map((parts) => parts.join(' ')),
    ),
  )
  const agrees = fc.asyncProperty(fc.array(line, { maxLength: 80, size: 'max' }), async (lines) => {
    const source = frozenAt(START)
    const log = logOf(source)
    for (const each of [...setup, ...lines, 'DISCARD', 'CONFIG SET maxmemory 0', 'DEBUG SET-ACTIVE-EXPIRE 1'])
      perform(source, each)
    await expectSameAfterReplay(source, log)
  })
  await fc.assert(agrees, { seed: 1, numRuns: RUNS, unbiased: true, includeErrorInReport: true })
})

test.each([
  ['BLPOP k 0', 'RPUSH k a b'],
  ['BLMOVE k to RIGHT LEFT 0', 'RPUSH k a b'],
  ['BLMPOP 0 1 k RIGHT COUNT 2', 'RPUSH k a b c'],
  ['BZPOPMAX k 0', 'ZADD k 1 a 2 b'],
  ['BZMPOP 0 1 k MIN COUNT 2', 'ZADD k 1 a 2 b 3 c'],
  ['XREADGROUP GROUP g ann BLOCK 0 STREAMS s >', 'XADD s * f v'],
])('%s is logged after the write that wakes it', async (blocking, waking) => {
  const server = frozenAt(START)
  const log = logOf(server)
  await run(server, ['XGROUP CREATE s g 0 MKSTREAM'])
  const redis = new Redis({ server })
  const served = run(redis, [blocking])
  while (!/blocked_clients:1/.test(server.call('INFO', 'clients') as string)) await new Promise(setImmediate)
  await run(server, [waking])
  await served
  redis.disconnect()
  await expectSameAfterReplay(server, log)
})

test('a string that grew for a BITFIELD that overflowed is logged', async () => {
  const server = frozenAt(START)
  const log = logOf(server)
  await run(server, ['BITFIELD k OVERFLOW FAIL INCRBY u1 90 5'])
  await expectSameAfterReplay(server, log)
})

test('an expiry is logged even while a script has turned its own effects off', async () => {
  const server = frozenAt(START)
  const log = logOf(server)
  await run(server, ['DEBUG SET-ACTIVE-EXPIRE 0', 'SET k 5 PX 10'])
  server.clock.advance(20)
  await run(server, [`EVAL "redis.set_repl(redis.REPL_NONE) redis.call('GET', 'k')" 0`, 'INCR k'])
  await expectSameAfterReplay(server, log)
})
