import { double, load, track, trap } from './support'

test.each([4, 5, 6])('explore() steers node-redis %i, and knows its lines', async (major) => {
  const [a, b] = [0, 1].map(() => track(load(major).createClient({ url: trap.url })))
  await Promise.all([a.connect(), b.connect()])
  const countTwice = (count) => async () => {
    await Promise.all([count(a), b.ping().then(() => b.ping().then(() => count(b)))])
    expect(await a.get('n')).toBe('2')
  }
  const faulty = async (client) => client.set('n', String(Number(await client.get('n')) + 1))
  await expect(double.explore(countTwice(faulty))).rejects.toThrow(/GET n → nil +\S+explore\.test\.ts:10$/m)
  const mended = countTwice((client) => client.incr('n'))
  expect(await double.explore(mended, { runs: 20 })).toMatchObject({ runs: 20 })
})
