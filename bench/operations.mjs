// The `operations` part: the workloads in a warm process, and in a fresh one.
import { measure } from './in-new-process.mjs'
import { table } from './table.mjs'
import timing from './timing.cjs'
import workloads from './workloads.cjs'

const { inTurns, median } = timing
const DOUBLE = 'ioredis-double'
const PEERS = ['ioredis-mock', 'js-redis-server', 'real Redis']
const LEAD = 'times slower than the double (geometric mean)'
const TURNS = 3
/** The trivial server can run only the first three workloads. */
const TRIVIAL_ROWS = 3
const COLD_COUNTS = [200, 10_000]
/** A cold turn that lasts longer evens out its own noise, and repeating those would take minutes. */
const LONG_TURN_MICROSECONDS = 2_000_000

/** The geometric mean of one column of `rows` over another. */
const lead = (rows, peer, own) =>
  Math.exp(rows.reduce((sum, row) => sum + Math.log(row[peer] / row[own]), 0) / rows.length)

export function warmOperations() {
  const rows = Object.keys(workloads).map((workload, row) => {
    const columns = [[DOUBLE, 5], ...PEERS.map((peer) => [peer, 5]), [DOUBLE, 6], ['real Redis', 6]]
    if (row < TRIVIAL_ROWS) columns.push(['trivial server', 5])
    const [double, mock, js, real, double6, real6, trivial] = inTurns(
      TURNS,
      columns.map((column) => () => measure('operation', ...column, workload)),
    ).map(median)
    return [workload, double, mock, js, real, trivial, double6, real6]
  })
  table(
    'Microseconds an operation',
    ['', DOUBLE, ...PEERS, 'trivial server', `${DOUBLE}, ioredis 6`, 'real Redis, ioredis 6'],
    [...rows, [LEAD, '', lead(rows, 2, 1), lead(rows, 3, 1), lead(rows, 4, 1), '', '', lead(rows, 7, 6)]],
  )
}

function coldTask(subject, workload, count) {
  let microseconds = 0
  return () => {
    if (microseconds * count < LONG_TURN_MICROSECONDS)
      microseconds = measure('firstOperations', subject, 5, workload, count)
    return microseconds
  }
}

export function coldOperations() {
  const subjects = [DOUBLE, ...PEERS]
  for (const count of COLD_COUNTS) {
    const rows = Object.keys(workloads).map((workload) => {
      const tasks = subjects.map((subject) => coldTask(subject, workload, count))
      return [workload, ...inTurns(TURNS, tasks).map(median)]
    })
    table(
      `Microseconds an operation, over the first ${count.toLocaleString('en')} of a process`,
      ['', ...subjects],
      [...rows, [LEAD, '', lead(rows, 2, 1), lead(rows, 3, 1), lead(rows, 4, 1)]],
    )
  }
}
