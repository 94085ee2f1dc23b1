// The `runs` part: what a test file costs in a whole run, over a file of empty tests.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chart } from '../chart.mjs'
import { freeUrl } from '../redis.mjs'
import { table } from '../table.mjs'
import timing from '../timing.cjs'
import { COLUMNS } from './columns.mjs'
import { createProject, writeTests } from './project.mjs'
import { RUNNERS } from './runners.mjs'
import { commandLine, timeRun } from './test-run.mjs'

const { inTurns, median } = timing
const TITLE = 'Milliseconds a test file, over empty tests'

/** The most that the double may cost in the ordinary files, as a multiple of a peer. */
const TARGETS = [
  { runner: 'jest', own: 'imported', peer: 'mock', most: 0.7 },
  { runner: 'jest', own: 'setup', peer: 'redis', most: 0.7 },
  { runner: 'vitest', own: 'imported', peer: 'mock', most: 0.9 },
  { runner: 'vitest', own: 'setup', peer: 'redis', most: 1.2 },
]

/** Milliseconds a file: `empty` for the baseline, and `costs` over that, by column. */
async function measureRow(project, runner, suite, options) {
  const files = options.files[suite]
  const columns = options.columns.filter((column) => COLUMNS[column].cannotRun !== suite)
  // A subject in memory gets our Redis's address too, so a swap that fails reaches no one else's server.
  const [redisUrl, ownUrl] = [process.env.BENCH_REDIS_URL, await freeUrl()]
  const runs = [
    // The column of real Redis adds nothing to the configuration.
    { runner, files, suite: 'empty', column: 'redis', url: redisUrl },
    ...columns.map((column) => ({
      runner,
      files,
      suite,
      column,
      url: COLUMNS[column].startsOwnServer ? ownUrl : redisUrl,
    })),
  ]
  for (const each of ['empty', suite]) writeTests(project, runner, each, files)
  if (options.keep) console.error(runs.map(commandLine).join('\n'))

  const tasks = runs.map((run) => () => timeRun(project, run) / files)
  if (RUNNERS[runner].cachesTransforms) inTurns(1, tasks)
  const [empty, ...totals] = inTurns(options.turns, tasks).map(median)
  const costs = Object.fromEntries(columns.map((column, i) => [column, totals[i] - empty]))
  const title = `${RUNNERS[runner].title}: ${files} ${suite === 'bullmq' ? 'BullMQ ' : ''}files`
  return { runner, suite, title, empty, costs }
}

function printRatios(rows) {
  const lines = TARGETS.flatMap(({ runner, own, peer, most }) => {
    const costs = rows.find((row) => row.runner === runner && row.suite === 'ordinary')?.costs ?? {}
    if (!(own in costs && peer in costs)) return []
    const ratio = costs[own] > 0 && costs[peer] > 0 ? (costs[own] / costs[peer]).toFixed(2) : 'lost in noise'
    return `- ${RUNNERS[runner].title}: ${COLUMNS[own].title} / ${COLUMNS[peer].title} = ${ratio} (target: at most ${most})`
  })
  if (lines.length > 0) console.log(`\n${lines.join('\n')}`)
}

function report(rows, options) {
  const names = options.columns.map((column) => COLUMNS[column].title)
  const cells = (row) => options.columns.map((column) => row.costs[column])
  table(
    `${TITLE}, with ioredis ${options.major}`,
    ['', ...names, 'the empty file itself'],
    rows.map((row) => [row.title, ...cells(row), row.empty]),
  )
  printRatios(rows)
  if (options.chart)
    writeFileSync(options.chart, chart(TITLE, names, new Map(rows.map((row) => [row.title, cells(row)]))))
}

export async function wholeRuns(options) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), 'ioredis-double-bench-')))
  if (options.keep) console.error(`The project is kept in ${project}. These commands run there:`)
  try {
    createProject(project, options.major)
    const rows = []
    for (const suite of options.suites)
      for (const runner of options.runners) rows.push(await measureRow(project, runner, suite, options))
    report(rows, options)
  } finally {
    if (!options.keep) rmSync(project, { recursive: true })
  }
}
