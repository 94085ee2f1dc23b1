import { after, compat, ignoring, type Scenario, shape } from '../harness'

/** Each entry's arguments and client name, and the types of the rest. */
const stable = after((entries) =>
  (entries as string[][]).map(([id, time, duration, argv, address, name]) => [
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
  for (const count of ['', '2', '0', '-1']) await t.send(`SLOWLOG GET ${count}`, stable)
  await t.run(`
    SLOWLOG GET -2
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

const BUSY_SCRIPT = `EVAL "local n = 0 local start = os.clock() while os.clock() - start < 0.03 do n = n + 1 end" 0`

compat('the latency monitor', async (t) => {
  await t.run(`
    LATENCY LATEST
    LATENCY HISTORY command
    LATENCY GRAPH command
    LATENCY RESET
    ${BUSY_SCRIPT}
    LATENCY LATEST`)
  await t.run(`
    CONFIG SET latency-monitor-threshold 25
    ${BUSY_SCRIPT}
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
