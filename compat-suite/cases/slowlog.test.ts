import { after, compat, ignoring, type Scenario, shape } from '../harness'

/** Each entry's arguments and client name, and the types of the rest. */
const stable = after((entries) =>
  typeof entries === 'string'
    ? entries
    : (entries as string[][]).map(([id, time, duration, argv, address, name]) => [
        id[0],
        time[0],
        duration[0],
        argv,
        address[0],
        name,
      ]),
)

async function logEverything(t: Scenario) {
  await t.run(`
    CONFIG SET slowlog-log-slower-than 0
    SLOWLOG RESET`)
}

compat('the slow log is newest first, and bounded', async (t) => {
  await logEverything(t)
  await t.run(`
    CLIENT SETNAME me
    SET k v
    get k
    NOSUCH
    INCR k
    SLOWLOG LEN`)
  for (const count of ['', '2', '0', '-1', '-2']) await t.send(`SLOWLOG GET ${count}`, stable)
  await t.run(`
    SLOWLOG GET x
    SLOWLOG GET 1 2
    CONFIG SET slowlog-max-len 2
    SLOWLOG LEN`)
  await t.run(`
    CONFIG SET slowlog-log-slower-than -1
    SLOWLOG RESET
    PING
    SLOWLOG LEN`)
})

compat('the slow log cuts long commands and hides secrets', async (t) => {
  await logEverything(t)
  for (const count of [30, 31]) await t.send(['SADD', 's', ...Array.from({ length: count }, (_, i) => i)])
  await t.send(['MSET', 'x'.repeat(128), 'y'.repeat(129)])
  await t.run(`
    AUTH default secret
    HELLO 2 AUTH nobody secret SETNAME me
    AUTH a b c`)
  await t.send('SLOWLOG GET', stable)
})

compat('the slow log has transactions, scripts and blocked commands', async (t) => {
  const waiter = await t.session()
  const { reply } = await waiter.block('BLPOP list 0')
  await logEverything(t)
  await t.run(`
    MULTI
    SET k 1
    EXEC
    EVAL "return redis.call('get', 'k')" 0
    RPUSH list a`)
  await reply
  await t.send('SLOWLOG GET', stable)
})

compat('COMMANDLOG', async (t) => {
  const sizes = after((entries) => (Array.isArray(entries) ? entries.map((entry) => entry.slice(2, 4)) : entries))
  await t.run(`
    CONFIG SET commandlog-request-larger-than 100 commandlog-reply-larger-than 100
    COMMANDLOG RESET large-request
    COMMANDLOG RESET large-reply
    SET a ${'x'.repeat(72)}
    SET b ${'x'.repeat(73)}
    SET c ${'x'.repeat(74)}
    SET d ${'x'.repeat(200)}
    MGET a b
    GET a
    COMMANDLOG LEN LARGE-REQUEST`)
  await t.send('COMMANDLOG GET -1 large-reply', sizes)
  await t.send('COMMANDLOG GET 5 large-request', sizes)
  await t.run(`
    COMMANDLOG RESET large-request
    COMMANDLOG LEN large-request
    COMMANDLOG GET 0 slow
    COMMANDLOG GET -2 nosuch
    COMMANDLOG GET 1 nosuch
    COMMANDLOG LEN nosuch`)
})

const SLOW_COMMAND = 'DEBUG SLEEP 0.03'

compat('the latency monitor', async (t) => {
  await t.run(`
    LATENCY LATEST
    LATENCY HISTORY command
    LATENCY GRAPH command
    LATENCY RESET
    ${SLOW_COMMAND}
    LATENCY LATEST`)
  await t.run(`
    CONFIG SET latency-monitor-threshold 25
    ${SLOW_COMMAND}
    ~shape LATENCY HISTORY command`)
  await t.send('LATENCY LATEST', ignoring(/^:\d+/))
  await t.send('LATENCY GRAPH command', ignoring(/\d+/))
  await t.run(`
    ~shape LATENCY DOCTOR
    LATENCY RESET nosuch
    LATENCY RESET command
    LATENCY LATEST`)
})

compat('LATENCY HISTOGRAM', async (t) => {
  await t.run(`
    SET k v
    CLIENT GETNAME
    LATENCY HISTOGRAM get nosuch`)
  for (const name of ['SET', 'client|getname']) await t.send(`LATENCY HISTOGRAM ${name}`, shape)
})

compat('MONITOR', async (t) => {
  // In a container, the server sees the bridge's address.
  const address = /\baddr=(\S+)/.exec(String(await t.main.quietly('CLIENT INFO')))![1]
  const monitor = await t.redis.monitor()
  const seen: unknown[] = []
  monitor.on('monitor', (time, argv, source, db) =>
    seen.push([/^\d+\.\d{6}$/.test(time), argv, source === address ? 'the client' : source, db]),
  )
  await t.run(`
    SET k "a\\"b\\n\\xff"
    SELECT 2
    MULTI
    INCR n
    EXEC
    EVAL "return redis.call('get', 'k')" 0
    CONFIG GET databases
    AUTH default secret
    NOSUCH
    BLPOP none 0.01
    ECHO last`)
  await t.until(() => JSON.stringify(seen).includes('last'))
  monitor.disconnect()
  await t.see('MONITOR', seen)
  await t.run(`
    MULTI
    MONITOR
    EXEC`)
})
