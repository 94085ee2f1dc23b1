// explore() finds the race in each faulty program, and passes its mended twin.
const { explore, Redis, resetAll } = require('ioredis-double')
const { cache, counter, limiter, lock, payment, release, transfer } = require('./programs')

const [a, b, c] = [new Redis(), new Redis(), new Redis()]
const count = (outcomes) => outcomes.filter(Boolean).length

afterEach(resetAll)

const CHECKS = {
  async 'a lost update'(version) {
    await Promise.all([counter[version](a), counter[version](b)])
    expect(await a.get('visits')).toBe('2')
  },

  async 'a lock that is taken twice'(version) {
    const late = async () => {
      await b.get('settings')
      await b.get('profile')
      return lock[version](b, 'b')
    }
    expect(count(await Promise.all([lock[version](a, 'a'), late()]))).toBe(1)
  },

  async 'a stale value in a cache'(version) {
    const database = { price: '10' }
    await Promise.all([cache[version].read(a, database), cache[version].write(b, database, '12')])
    expect(await cache[version].read(a, database)).toBe('12')
  },

  async 'half of a transfer'(version) {
    await a.mset('alice', 100, 'bob', 0)
    const [, balances] = await Promise.all([transfer[version](a, 30), b.mget('alice', 'bob')])
    expect(Number(balances[0]) + Number(balances[1])).toBe(100)
  },

  async 'one request too many'(version) {
    const twice = async (redis) => [await limiter[version](redis, 4), await limiter[version](redis, 4)]
    expect(count((await Promise.all([a, b, c].map(twice))).flat())).toBe(4)
  },

  async 'a payment that is sent twice'(version) {
    await payment[version](a, 'order-1')
    expect(a.server.dump().payments).toEqual(['order-1'])
  },

  async "a release of someone else's lock"(version) {
    const first = async () => (await a.set('lock', 'a', 'PX', 5000, 'NX')) && release[version](a, 'a')
    // The second lock has no TTL, so only a release can remove it.
    const [, isTaken] = await Promise.all([first(), b.set('lock', 'b', 'NX')])
    if (isTaken) expect(a.server.dump().lock).toBe('b')
  },
}

const OPTIONS = {
  'a payment that is sent twice': { faults: ['disconnect'], departures: 1 },
  "a release of someone else's lock": { faults: ['pause'] },
}

describe.each(Object.entries(CHECKS))('%s', (name, check) => {
  const search = (version) => explore(() => check(version), { runs: 60, ...OPTIONS[name] })

  test('is found', async () => {
    await expect(search('faulty')).rejects.toThrow('expect(received)')
  })

  test('is gone once mended', async () => {
    expect((await search('mended')).runs).toBeGreaterThan(1)
  })
})
