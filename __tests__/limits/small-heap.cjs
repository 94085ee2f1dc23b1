// Run by small-heap.test.ts, in one process with a small heap. It prints what each step gave, as JSON.
const Redis = require('../..')

const redis = new Redis()
const outcome = (reply) => reply.then(String, (error) => error.message)
const isV8Loaded = () => process.moduleLoadList.includes('NativeModule v8')
const numbered = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}:${i}`)

async function ordinaryUse() {
  await redis.set('k', 'v')
  await redis.eval('return cjson.encode({redis.call("get", "k")})', 0)
  return isV8Loaded()
}

async function runAll(commands) {
  await redis.multi().sadd('set', 'm'.repeat(1000)).set('value', 'v'.repeat(500_000)).exec()
  await redis.rpush('list', numbered('item', 10_000))
  const outcomes = []
  for (const command of commands) outcomes.push(await outcome(redis.call(...command)))
  await redis.flushall()
  return outcomes
}

/** Writes until one is refused, then reads, deletes and writes again. */
async function fill(write) {
  await redis.set('first', 'kept')
  let refusal
  for (let round = 0; !refusal; round++)
    refusal = await write(round).then(
      () => undefined,
      (error) => error.message,
    )
  const reads = [await redis.get('first'), await redis.eval('return redis.call("get", "first")', 0)]
  const again = await outcome(redis.set('second', 'v'))
  const removed = await redis.del(await redis.keys('big*'))
  return { refusal, reads, again, hasRemoved: removed > 0, afterwards: await outcome(write(0)) }
}

/** Each time, most of the heap is garbage that nothing has had a reason to collect. */
async function amidGarbage() {
  const outcomes = []
  for (let round = 0; round < 3; round++) {
    Array.from({ length: 18 }, () => new Array(2 ** 17).fill(round))
    outcomes.push(await outcome(redis.eval('return #string.rep("x", 12e6)', 0)))
  }
  return outcomes
}

async function main(commands) {
  const loadsV8 = await ordinaryUse()
  const outcomes = await runAll(commands)
  const strings = await fill((round) => redis.set(`big${round}`, 'v'.repeat(50_000)))
  const members = await fill((round) => redis.sadd('big', numbered(round, 1000)))
  await redis.flushall()
  return { loadsV8, outcomes, strings, members, garbage: await amidGarbage(), exposesGc: 'gc' in globalThis }
}

main(JSON.parse(require('node:fs').readFileSync(0, 'utf8'))).then((result) => console.log(JSON.stringify(result)))
