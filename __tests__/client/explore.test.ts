import { AsyncLocalStorage } from 'node:async_hooks'
import { createConnection } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { runInThisContext } from 'node:vm'
import express from 'express'
import request from 'supertest'
import { Cluster, explore, type ExploreError, getCluster, Redis, Server } from '../../lib'

function open(options = {}) {
  const server = new Server()
  const connect = (more = {}) => new Redis({ server, retryStrategy: () => 1, ...options, ...more })
  return { server, connect, a: connect(), b: connect() }
}

const failureOf = (search: Promise<unknown>) =>
  search.then(
    () => Promise.reject(new Error('Nothing was found')),
    (error: ExploreError) => error,
  )

async function increment(redis) {
  await redis.set('n', Number(await redis.get('n')) + 1)
}

/** The second flow starts late, so that the plain order passes. */
async function lostUpdate(a, b) {
  await Promise.all([increment(a), b.ping().then(() => b.ping().then(() => increment(b)))])
  expect(await a.get('n')).toBe('2')
}

/** The different things that `body` returns. */
async function outcomesOf(body: () => Promise<unknown>, options = {}) {
  const seen = new Set<string>()
  await explore(async () => void seen.add(String(await body())), options)
  return [...seen].sort()
}

const onTestEnd: (() => unknown)[] = []

afterEach(() => {
  jest.useRealTimers()
  for (const end of onTestEnd.splice(0)) end()
})

describe('a failure', () => {
  test('is shrunk, keeps its cause, and shows each command with its client, reply and line', async () => {
    const { a, connect } = open()
    const b = connect({ connectionName: 'worker' })
    const error = await failureOf(explore(() => lostUpdate(a, b)))
    expect(error).toMatchObject({
      name: 'ExploreError',
      seed: 1,
      replay: expect.stringMatching(/^(delay|yield):A[<>]\d$/),
    })
    expect((error.cause as Error).message).toContain('Received')
    expect(error.message).toMatch(/^client A +client B \(worker\) +sent from$/m)
    expect(error.message).toMatch(/^ +GET n → nil +__tests__.client.explore\.test\.ts:\d+$/m)
    expect(error.message).toMatch(/^GET n → "1" +\S+$/m)
    expect(error.stack!.split('\n').find((line) => line.startsWith('    at '))).toContain(__filename)
  })

  test('is repeated by its replay value, and by its seed', async () => {
    const { a, b } = open()
    const search = (options) => failureOf(explore(() => lostUpdate(a, b), options))
    const table = ({ message }) => message.slice(message.indexOf('client A'))
    const first = await search({ seed: 7 })
    expect((await search({ seed: 7 })).message).toBe(first.message)
    const replayed = await search({ replay: first.replay })
    expect([replayed.runs, table(replayed)]).toEqual([1, table(first)])
    expect(await explore(() => lostUpdate(a, b), { replay: 'plain' })).toEqual({ runs: 1, isExhaustive: false })
  })

  test('that the schedule does not explain says so', async () => {
    let runs = 0
    const error = await failureOf(explore(() => expect(runs++).toBeGreaterThan(0)))
    expect(error.message).toContain('passed when it was run again')
  })

  test("shows users' text escaped, and no password", async () => {
    const { a } = open()
    const error = await failureOf(
      explore(async () => {
        await a.set('two\nlines', '\x1b[31m')
        await a.auth('me', 'secret')
      }),
    )
    expect(error.message).toContain('SET "two\\nlines" "\\x1b[31m" → OK')
    expect(error.message).toContain('AUTH (hidden)')
    expect(error.message).not.toContain('secret')
  })
})

describe('the schedules', () => {
  const push = async (redis, ...items) => {
    for (const item of items) await redis.rpush('log', item)
  }

  test('are every order of two flows, and keep the order of each', async () => {
    const { a, b, server } = open()
    const body = async () => (await Promise.all([push(a, 1, 2), push(b, 'x', 'y')]), server.dump().log)
    expect(await outcomesOf(body)).toEqual(['1,2,x,y', '1,x,2,y', '1,x,y,2', 'x,1,2,y', 'x,1,y,2', 'x,y,1,2'])
  })

  test('are every order of three clients', async () => {
    const { a, b, connect, server } = open()
    const c = connect()
    const body = async () => (await Promise.all([push(a, 1), push(b, 2), push(c, 3)]), server.dump().log)
    expect(await outcomesOf(body)).toHaveLength(6)
  })

  test('split a pipeline, but never a transaction or a script', async () => {
    const { a, b } = open()
    const seenDuring = (write) => outcomesOf(async () => (await Promise.all([write(), b.get('n')]))[1])
    expect(await seenDuring(() => a.pipeline().incr('n').incr('n').exec())).toEqual(['1', '2', 'null'])
    expect(await seenDuring(() => a.multi().incr('n').incr('n').exec())).toEqual(['2', 'null'])
    expect(await seenDuring(() => a.eval("redis.call('incr', 'n') redis.call('incr', 'n')", 0))).toEqual(['2', 'null'])
  })

  test('let one flow fall hundreds of commands behind', async () => {
    const { a, b } = open()
    const body = async () => (await Promise.all([a.llen('log'), push(b, ...Array(300).keys())]))[0]
    expect(await outcomesOf(body, { replay: 'delay:A>1' })).toEqual(['300'])
  })

  test('starve nobody who is polled for', async () => {
    const { a, b } = open()
    const poll = async () => {
      while (!(await b.get('flag')));
    }
    const result = await explore(() => Promise.all([poll(), sleep(1).then(() => a.set('flag', 1))]), { runs: 10 })
    expect(result.runs).toBe(10)
  })

  test('do not change when the machine stalls', async () => {
    const { a } = open()
    const body = async () => {
      const order = []
      const timer = sleep(5).then(() => order.push('timer'))
      for (let i = 0; i < 4; i++) {
        await a.ping()
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, i === 1 ? 120 : 6)
      }
      order.push('replies')
      return timer.then(() => order)
    }
    expect(await outcomesOf(body, { replay: 'plain' })).toEqual(['replies,timer'])
  })

  test('are one, for a body that does one thing at a time, in a process with no open socket', async () => {
    const { a } = open()
    // An earlier file of this worker may have left one.
    const resources = jest.spyOn(runInThisContext('process'), 'getActiveResourcesInfo').mockReturnValue([])
    onTestEnd.push(() => resources.mockRestore())
    expect(await explore(() => push(a, 1, 2, 3))).toEqual({ runs: 1, isExhaustive: true })
  })

  test('drop a connection before and after a command, which ioredis then sends again', async () => {
    const { a } = open()
    expect(await outcomesOf(() => a.incr('n'), { faults: ['disconnect'], departures: 1 })).toEqual(['1', '2'])
  })

  test('let a key expire between two commands', async () => {
    const { a } = open()
    const body = () => a.set('k', 'v', 'EX', 100).then(() => a.get('k'))
    expect(await outcomesOf(body)).toEqual(['v'])
    expect(await outcomesOf(body, { faults: ['pause'] })).toEqual(['null', 'v'])
  })
})

test('each run starts from the data at the call, and all is as before afterwards', async () => {
  const { a, b, server } = open()
  void a.set('n', 10, 'EX', 100)
  server.clock.freeze()
  const now = server.clock.now()
  const body = async () => (await Promise.all([a.incr('n'), b.incr('n'), b.set('other', 1)]), a.get('n'))
  expect(await outcomesOf(body)).toEqual(['12'])
  await failureOf(explore(() => body().then((n) => expect(n).toBe('12')), { faults: ['pause'] }))
  expect([server.dump(), server.call('TTL', 'n'), server.clock.now()]).toEqual([{ n: '10' }, 100, now])
  expect(server.history().map(({ command }) => command)).toEqual(['set'])
  void a.incr('n')
  expect(server.dump()).toEqual({ n: '11' })
})

describe('the body may use', () => {
  test('clients that it makes, with the lines of their queued commands', async () => {
    const { connect } = open()
    const error = await failureOf(explore(() => lostUpdate(connect(), connect())))
    expect(error.message).toMatch(/^GET n → nil +\S+explore\.test\.ts:\d+$/m)
  })

  test('one shared client, with timers', async () => {
    const { a } = open()
    const body = async () => (await Promise.all([increment(a), sleep(5).then(() => increment(a))]), a.get('n'))
    expect(await outcomesOf(body, { runs: 20 })).toEqual(['1', '2'])
    expect(await outcomesOf(body, { maxDelay: 2 })).toEqual(['2'])
  })

  test('timers, which are never early, can be cleared, and keep their context', async () => {
    const { a } = open()
    const storage = new AsyncLocalStorage()
    const body = async () => {
      const [start, seen] = [performance.now(), []]
      const cleared = setTimeout(() => seen.push('cleared'), 2)
      setTimeout(() => clearTimeout(cleared), 1)
      const interval = setInterval(() => seen.push('tick') === 2 && clearInterval(interval), 2)
      await a.ping()
      const store = await storage.run(
        'mine',
        () => new Promise((done) => setTimeout(() => done(storage.getStore()), 8)),
      )
      return [seen, store, performance.now() - start >= 6]
    }
    expect(await outcomesOf(body, { runs: 5 })).toEqual(['tick,tick,mine,true'])
  })

  test('HTTP through supertest', async () => {
    const { a, b } = open()
    const app = express()
    app.post('/a', (_, response) => void increment(a).then(() => response.end()))
    app.post('/b', (_, response) => void sleep(3).then(() => increment(b).then(() => response.end())))
    const body = async () => (await Promise.all([request(app).post('/a'), request(app).post('/b')]), a.get('n'))
    expect(await outcomesOf(body, { runs: 8, departures: 1 })).toEqual(['1', '2'])
  })

  test('blocking commands, and leave a client blocked', async () => {
    const { a, connect } = open()
    const body = async () => {
      const worker = connect()
      const [job] = await Promise.all([worker.blpop('jobs', 0), a.rpush('jobs', 'one')])
      void worker.blpop('jobs', 0)
      return job
    }
    expect(await outcomesOf(body)).toEqual(['jobs,one'])
  })

  test('pub/sub, and leave a client subscribed', async () => {
    const { a, connect } = open()
    const subscribers = []
    const body = (waits: boolean) => async () => {
      const subscriber = connect()
      subscribers.push(subscriber)
      await subscriber.ping()
      const subscribed = subscriber.subscribe('news')
      if (waits) await subscribed
      return a.publish('news', 'hello')
    }
    expect(await outcomesOf(body(true))).toEqual(['1'])
    expect(await outcomesOf(body(false))).toEqual(['0', '1'])
    expect(new Set(await Promise.all(subscribers.map((subscriber) => subscriber.quit())))).toEqual(new Set(['OK']))
  })

  test('a Cluster', async () => {
    getCluster('explored:7000')
    const [a, b] = [0, 1].map(() => new Cluster([{ host: 'explored', port: 7000 }]))
    const error = await failureOf(explore(() => lostUpdate(a, b)))
    expect(error.message).toMatch(/GET n → nil +\S+explore\.test\.ts:\d+$/m)
    const atomic = async () => (await Promise.all([a.incr('n'), b.incr('n'), b.incr('m')]), a.get('n'))
    expect(await outcomesOf(atomic, { runs: 30 })).toEqual(['2'])
    for (const cluster of [a, b]) cluster.disconnect()
  })

  test('fake timers, while the process has a socket open', async () => {
    const listener = await new Server().listen()
    const socket = createConnection(listener.port, '127.0.0.1').on('error', () => {})
    onTestEnd.push(() => socket.destroy(), listener.close)
    await new Promise((resolve) => socket.write('PING\r\n') && socket.once('data', resolve))
    jest.useFakeTimers()
    const { a, b } = open()
    const later = async () => {
      await a.set('k', 1, 'EX', 60)
      await new Promise((resolve) => setTimeout(resolve, 61_000))
      return a.get('k')
    }
    const body = async () => (await Promise.all([later(), b.ping(), jest.advanceTimersByTimeAsync(61_000)]))[0]
    expect(await outcomesOf(body, { runs: 30 })).toEqual(['null'])
    await failureOf(explore(() => lostUpdate(a, b)))
  })
})

describe('the search finds in a few runs', () => {
  const turns = async (count) => {
    while (count--) await new Promise(setImmediate)
  }

  test('a lock that is taken twice, among many commands that do not matter', async () => {
    const { connect } = open()
    const clients = [connect(), connect(), connect()]
    const body = async () => {
      let holders = 0
      const contend = async (redis, i) => {
        for (let reads = 0; reads < i * 10; reads++) await redis.hget('session', reads)
        while (await redis.exists('lock')) await sleep(1)
        await redis.set('lock', i)
        expect(++holders).toBe(1)
        await redis.incr('work')
        holders--
        await redis.del('lock')
      }
      await Promise.all(clients.map(contend))
    }
    const { replay } = await failureOf(explore(body, { runs: 25 }))
    expect((await failureOf(explore(body, { replay }))).cause).toBeDefined()
  })

  test.each([
    ['timers', sleep],
    ['immediates', turns],
  ])('a stale cache on one shared client, with a database of %s', async (_, wait) => {
    const { a } = open()
    const body = async () => {
      let price = 'old'
      const read = async () => {
        await a.get('price')
        const seen = price
        await wait(3)
        await a.set('price', seen)
      }
      const write = async () => {
        await wait(8)
        await wait(1)
        price = 'new'
        await a.del('price')
      }
      await Promise.all([read(), write()])
      expect(await a.get('price')).not.toBe('old')
    }
    const { replay } = await failureOf(explore(body, { runs: 60 }))
    expect(replay).toMatch(/^delay:\S+ release:#\d+$/)
    expect((await failureOf(explore(body, { replay }))).cause).toBeDefined()
  })
})

describe('a correct program passes', () => {
  test('that sends a command just before the call', async () => {
    const { a, b } = open()
    await a.ping()
    const replies = a.ping().then(() => a.ping())
    await explore(() => b.ping())
    expect(await replies).toBe('PONG')
  })

  test('whose immediate was asked for along with a command', async () => {
    const { a, b } = open()
    const flow = async (redis) => {
      let hasRun = false
      await redis.ping()
      setImmediate(() => (hasRun = true))
      await redis.ping()
      return hasRun
    }
    expect(await outcomesOf(() => Promise.all([flow(a), flow(b)]), { runs: 30 })).toEqual(['true,true'])
  })

  test('with a subscriber and a worker that it makes at first use', async () => {
    const { a, connect } = open()
    let subscriber
    async function start() {
      subscriber = connect()
      await subscriber.subscribe('done')
      const worker = connect()
      void (async () => {
        for (;;) await worker.publish('done', (await worker.blpop('jobs', 0))[1])
      })()
    }
    const body = async () => {
      if (!subscriber) await start()
      const message = new Promise((resolve) => subscriber.once('message', (_, text) => resolve(text)))
      return (await Promise.all([message, a.rpush('jobs', 'one')]))[0]
    }
    expect(await outcomesOf(body, { runs: 10 })).toEqual(['one'])
  })

  test.each(['real', 'fake'])('whose dropped client would wait long to reconnect, under %s timers', async (timers) => {
    if (timers === 'fake') jest.useFakeTimers()
    const { a, b } = open({ retryStrategy: () => 60_000 })
    const body = async () => {
      const before = await b.get('k')
      void a.set('k', 1)
      await b.ping()
      return before
    }
    expect(await outcomesOf(body, { faults: ['disconnect'], runs: 30 })).toEqual(['null'])
  })

  test('that quits while connections drop', async () => {
    const { connect } = open()
    const body = async () => {
      const redis = connect()
      await redis.set('k', 1)
      return redis.quit()
    }
    expect(await outcomesOf(body, { faults: ['disconnect'] })).toEqual(['OK'])
  })

  test('that leaves thousands of commands on their way', async () => {
    const { a, b } = open()
    const body = async () => {
      const [before] = await Promise.all([a.get('n'), b.ping()])
      for (let i = 0; i < 2500; i++) void b.incr('n')
      return before
    }
    expect(await outcomesOf(body, { runs: 2 })).toEqual(['null'])
  })

  test('that leaves a timer to clean up', async () => {
    const { a, b, server } = open()
    const body = async () => {
      await Promise.all([a.incr('n'), b.incr('n'), sleep(4)])
      expect(await a.get('n')).toBe('2')
      setTimeout(() => a.set('n', 'late'), 10)
    }
    await explore(body, { runs: 8, maxDelay: 0 })
    await sleep(15)
    expect(server.dump()).toEqual({})
  })
})

describe('what a run leaves', () => {
  test('has ended by the time that its failure is reported', async () => {
    const { a, b, server } = open()
    const body = () => Promise.all([a.ping().then(() => expect(1).toBe(2)), sleep(20).then(() => b.set('late', 1))])
    await failureOf(explore(body, { maxDelay: 0 }))
    await sleep(30)
    expect(server.dump()).toEqual({})
  })

  test('is not a client that is blocked for good', async () => {
    const { a } = open()
    await failureOf(explore(() => a.blpop('never', 0), { timeout: 90 }))
    expect(await a.ping()).toBe('PONG')
  })

  test('is blamed, in place of the schedule, if it fails the plain order', async () => {
    const { a, b } = open()
    let setUp
    const body = async () => {
      await (setUp ??= a.set('ready', 1))
      expect((await Promise.all([a.get('ready'), b.ping()]))[0]).toBe('1')
    }
    expect((await failureOf(explore(body))).message).toContain('The plain order passed in the first run and fails now')
  })
})

describe('a run that cannot go on', () => {
  test('says who waits for what', async () => {
    const { a, b, connect } = open()
    const body = async () => {
      const subscriber = connect()
      await subscriber.ping()
      const message = new Promise((resolve) => subscriber.once('message', resolve))
      await Promise.all([subscriber.subscribe('done'), b.ping().then(() => b.publish('done', 1))])
      await message
      await a.rpush('results', 1)
    }
    const waiting = () => Promise.all([body(), connect().blpop('results', 0)])
    const error = await failureOf(explore(waiting, { timeout: 300 }))
    expect(error.message).toMatch(/cannot go on\.\n(.*\n)* {2}client \w waits for a message on done\./)
    expect(error.message).toMatch(/client \w waits in BLPOP results 0\./)
    expect(error).not.toHaveProperty('cause')
  })

  test('is not one that waits for a timeout or a long timer', async () => {
    const { a } = open()
    const body = async () => (await a.blpop('nothing', 0.25), sleep(250))
    expect((await explore(body, { timeout: 700, runs: 1 })).runs).toBe(1)
  })

  test('ends at the timeout if it polls for ever', async () => {
    const { a } = open()
    let isOver = false
    const body = async () => {
      while (!isOver) await a.get('never')
    }
    const { message } = await failureOf(explore(body, { timeout: 100 }))
    isOver = true
    expect(message).toMatch(/did not end within its timeout of 100 ms[^]*\d+ more times/)
  })
})

test.each([{ runs: 0 }, { faults: ['fire'] }, { replay: 'drop-after:A<1' }, { replay: 3 }, { seeds: 1 }])(
  'the options %j are refused',
  async (options) => {
    await expect(explore(() => {}, options as never)).rejects.toThrow(/^ioredis-double: .* must be/)
  },
)

test('one exploration runs at a time', async () => {
  const { cause } = await failureOf(explore(() => explore(() => {})))
  expect(String(cause)).toContain('running already')
})
