import { Engine } from '../lib/engine/engine'
import { redis8 } from '../lib/profiles/redis-8'

/** An engine whose clock stands still, with a client and a log of its effects. */
function start(config = {}) {
  const engine = new Engine({ profile: redis8, config: Object.entries<string>(config), seed: 1 })
  engine.clock.freeze()
  engine.connect({ address: '', localAddress: '', isInProcess: true, wake() {} })
  const [client] = engine.clients.values()
  const effects = []
  engine.effects.sinks.add((batch) => effects.push(...batch.map(({ argv }) => argv)))
  const run = (line) =>
    engine.atomically(() => engine.dispatcher.runForControls(client, typeof line === 'string' ? line.split(' ') : line))
  function advance(milliseconds) {
    engine.clock.set(engine.clock.now() + milliseconds)
    engine.catchUp()
  }
  return { engine, effects, run, advance }
}

test('fields and keys expire at their times, in order', () => {
  const { engine, effects, run, advance } = start()
  for (const line of ['HSET h a 1 b 2 c 3', 'HPEXPIRE h 30 FIELDS 1 a', 'HPEXPIRE h 10 FIELDS 1 b', 'SET k v PX 20'])
    run(line)
  effects.length = 0
  advance(9)
  expect(effects).toEqual([])
  advance(21)
  expect(effects.map((argv) => argv.join(' '))).toEqual(['HDEL h b', 'DEL k', 'HDEL h a'])
  expect(engine.counters).toMatchObject({ expiredSubkeys: 2, expiredKeys: 1 })
  expect(run('HKEYS h')).toEqual(['c'])
})

test.each(['HSET h a 2', 'HDEL h a', 'HPERSIST h FIELDS 1 a', 'DEL h', 'SET h v', 'FLUSHDB', 'MOVE h 1'])(
  'nothing is left to expire after %s',
  (line) => {
    const { engine, run } = start()
    run('HSETEX h PX 10 FIELDS 1 a 1')
    expect(engine.databases[0].nextExpiryAt).toBe(engine.now + 10)
    run(line)
    expect(engine.databases[0].nextExpiryAt).toBe(Infinity)
  },
)

test('without active expiry, a field that is due is hidden, and goes when it is read', () => {
  const { engine, run, advance } = start()
  engine.scheduler.setActiveExpiry(false)
  run('HSETEX h PX 10 FIELDS 3 a 1 b 2 c 3')
  advance(10)
  expect([run('HLEN h'), run('HKEYS h'), run('HTTL h FIELDS 1 a')]).toEqual([3, [], [-2]])
  expect([run('HGET h a'), run('HINCRBY h b 1'), run('HLEN h')]).toEqual([null, 1, 2])
  expect([run('HRANDFIELD h'), run('HLEN h')]).toEqual(['b', 1])
})

test('effects that are replayed later give the same times', () => {
  const [source, replica] = [start(), start()]
  for (const line of [
    'HSET h a 1 b 2 c 3 d 4',
    'HEXPIRE h 100 FIELDS 1 a',
    'HINCRBYFLOAT h a 0.5',
    'HGETEX h EX 200 FIELDS 2 b c',
    'HGETEX h PERSIST FIELDS 1 c',
    'HGETDEL h FIELDS 1 d',
    'HSETEX h FNX PX 300000 FIELDS 1 e 5',
  ])
    source.run(line)
  source.run(['RESTORE', 'r', '400000', source.run('DUMP h')])
  replica.advance(5000)
  for (const argv of source.effects) replica.run(argv)
  for (const line of ['DUMP h', 'DUMP r', 'PEXPIRETIME r']) expect(replica.run(line)).toEqual(source.run(line))
})

test('the LFU counter grows logarithmically and decays with idle time', () => {
  const { run, advance } = start({ 'maxmemory-policy': 'allkeys-lfu', 'lfu-decay-time': '2' })
  run('SET k v')
  for (let i = 0; i < 1000; i++) run('GET k')
  // Step n above the initial 5 takes 10n + 1 uses, so 1,000 uses give about 14 steps.
  const frequency = Number(run('OBJECT FREQ k'))
  expect(Math.abs(frequency - 19)).toBeLessThanOrEqual(5)
  advance(7 * 60_000)
  expect(run('OBJECT FREQ k')).toBe(frequency - 3)
  advance(60 * 60_000)
  run('GET k')
  expect(run('OBJECT FREQ k')).toBe(1)
})
