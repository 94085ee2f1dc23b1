// npm run bench -- [operations] [startup] [bullmq] [memory] [scaling] [--chart FILE]
// Prints the tables of docs/performance.md. It needs redis-server on PATH.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { cpus, tmpdir } from 'node:os'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { chart } from './chart.mjs'
import { firstRepliesInJest } from './jest-files.mjs'
import memoryChecks from './memory.cjs'
import timing from './timing.cjs'
import workloads from './workloads.cjs'

const { median } = timing
const { values: flags, positionals } = parseArgs({ options: { chart: { type: 'string' } }, allowPositionals: true })
const DOUBLE = 'ioredis-double'
const PEERS = ['ioredis-mock', 'js-redis-server', 'real Redis']
/** The trivial server can run only the first three workloads. */
const TRIVIAL_ROWS = 3

function measure(...args) {
  const script = fileURLToPath(new URL('measure.cjs', import.meta.url))
  // Any V8 flag voids Node's cache of its own modules, which would slow the start of every subject.
  const options = args[0] === 'memory' ? ['--expose-gc'] : []
  return JSON.parse(execFileSync(process.execPath, [...options, script, ...args], { encoding: 'utf8' }))
}

/** Takes turns among `tasks`, so that a slow spell of the machine falls on them alike. Returns each one's results. */
function inTurns(turns, tasks) {
  const results = Array.from({ length: turns }, () => tasks.map((task) => task()))
  return tasks.map((_, i) => results.map((turn) => turn[i]))
}

const shown = (value) =>
  typeof value === 'number'
    ? value.toLocaleString('en', { maximumFractionDigits: Math.abs(value) < 1 ? 2 : Math.abs(value) < 100 ? 1 : 0 })
    : (value ?? '')

function table(title, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.map(shown).join(' | ')} |`)
  console.log(`\n## ${title}\n\n${lines.join('\n')}`)
}

const PARTS = {
  operations() {
    const rows = Object.keys(workloads).map((workload, row) => {
      const columns = [[DOUBLE, 5], ...PEERS.map((peer) => [peer, 5]), [DOUBLE, 6], ['real Redis', 6]]
      if (row < TRIVIAL_ROWS) columns.push(['trivial server', 5])
      const [double, mock, js, real, double6, real6, trivial] = inTurns(
        3,
        columns.map((column) => () => measure('operation', ...column, workload)),
      ).map(median)
      return [workload, double, mock, js, real, trivial, double6, real6]
    })
    const advantage = (peer, own) =>
      Math.exp(rows.reduce((sum, row) => sum + Math.log(row[peer] / row[own]), 0) / rows.length)
    const means = [
      'times slower than the double (geometric mean)',
      '',
      advantage(2, 1),
      advantage(3, 1),
      advantage(4, 1),
      '',
      '',
      advantage(7, 6),
    ]
    table(
      'Microseconds an operation',
      ['', DOUBLE, ...PEERS, 'trivial server', `${DOUBLE}, ioredis 6`, 'real Redis, ioredis 6'],
      [...rows, means],
    )
    if (flags.chart)
      writeFileSync(flags.chart, chart([DOUBLE, ...PEERS], new Map(rows.map((row) => [row[0], row.slice(1, 5)]))))
  },

  startup() {
    const columns = [
      [DOUBLE, 5],
      ['ioredis-mock', 5],
      [DOUBLE, 6],
    ]
    const plain = inTurns(
      15,
      columns.map((column) => () => measure('firstReply', ...column)),
    )
    table(
      'Milliseconds from import to first reply',
      ['', DOUBLE, 'ioredis-mock', `${DOUBLE}, ioredis 6`],
      [
        ['plain Node', ...plain.map(median)],
        ['a file of a 50-file Jest run', ...columns.map((column) => median(firstRepliesInJest(...column)))],
      ],
    )
  },

  bullmq() {
    const columns = [5, 6].flatMap((major) => [DOUBLE, 'real Redis'].map((subject) => [subject, major]))
    const runs = inTurns(
      5,
      columns.map((column) => () => measure('bullmq', ...column)),
    )
    const row = (title, run) => [title, ...runs.map((results) => median(results.map((result) => result[run])))]
    table(
      'Milliseconds for 1,000 BullMQ jobs',
      ['', ...columns.map(([subject, major]) => `${subject}, ioredis ${major}`)],
      [row('first in a process', 0), row('second', 1)],
    )
  },

  memory() {
    table(
      'Heap',
      ['', DOUBLE],
      Object.keys(memoryChecks).map((check) => [check, measure('memory', DOUBLE, 5, check)]),
    )
  },

  scaling() {
    const [double, real] = [DOUBLE, 'real Redis'].map((subject) => measure('scaling', subject, 5))
    const cells = ([small, large]) => [small, large, large / small]
    const head = (subject) => [`${subject}, 100,000`, '1,000,000', 'ratio']
    table(
      "Microseconds of the server's own time",
      ['', ...head(DOUBLE), ...head('real Redis')],
      Object.keys(double).map((kind) => [kind, ...cells(double[kind]), ...cells(real[kind])]),
    )
  },
}

async function startRedis() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  const settings = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    '--dir',
    tmpdir(),
    '--dbfilename',
    `bench-${port}.rdb`,
  ]
  const redis = spawn('redis-server', settings)
  await new Promise((resolve, reject) => {
    redis.stdout.on('data', (text) => String(text).includes('Ready to accept') && resolve())
    redis.on('error', reject).on('exit', () => reject(new Error('redis-server stopped')))
  })
  process.env.BENCH_REDIS_URL = `redis://127.0.0.1:${port}`
  return redis
}

const unknown = positionals.find((part) => !Object.hasOwn(PARTS, part))
if (unknown) throw new Error(`No part is named ${unknown}. There are: ${Object.keys(PARTS).join(', ')}`)
const redis = await startRedis()
try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`)
  for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) PARTS[part]()
} finally {
  redis.kill()
}
