// npm run bench -- [runs] [operations] [startup] [bullmq] [memory] [scaling] [FLAGS]
// Prints the tables of docs/performance.md. It needs redis-server on PATH. The flags are for `runs`:
//   --runners jest,vitest   --suites ordinary,bullmq   --columns mock,redis,valkey,imported,setup (or valkey-as-shipped)
//   --files 40   --bullmq-files 5   --turns 3   --major 5 (of ioredis)
//   --keep         leaves the generated project, and prints the command of each run
//   --chart FILE   draws the table as SVG
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { measure } from './in-new-process.mjs'
import memoryChecks from './memory.cjs'
import { coldOperations, warmOperations } from './operations.mjs'
import { startRedis } from './redis.mjs'
import { wholeRuns } from './runs/index.mjs'
import { readRunOptions, RUN_FLAGS } from './runs/options.mjs'
import { table } from './table.mjs'
import timing from './timing.cjs'

const { inTurns, median } = timing
const { values: flags, positionals } = parseArgs({ options: RUN_FLAGS, allowPositionals: true })
const runOptions = readRunOptions(flags)
const DOUBLE = 'ioredis-double'

const PARTS = {
  runs: () => wholeRuns(runOptions),

  operations() {
    warmOperations()
    coldOperations()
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
      [['plain Node', ...plain.map(median)]],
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

const unknown = positionals.find((part) => !Object.hasOwn(PARTS, part))
if (unknown) throw new Error(`No part is named ${unknown}. There are: ${Object.keys(PARTS).join(', ')}`)
const parts = positionals.length > 0 ? positionals : Object.keys(PARTS)
if (flags.chart && !parts.includes('runs')) throw new Error('--chart draws the table of runs, so name that part too')
const redis = await startRedis()
try {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`)
  for (const part of parts) await PARTS[part]()
} finally {
  redis.kill()
}
