// The flags of the `runs` part.
import subjects from '../subjects.cjs'
import { COLUMNS } from './columns.mjs'
import { RUNNERS } from './runners.mjs'

const SUITES = ['ordinary', 'bullmq']
const USUAL_COLUMNS = Object.keys(COLUMNS).filter((column) => !COLUMNS[column].onRequest)

/** For `parseArgs`. */
export const RUN_FLAGS = {
  runners: { type: 'string', default: Object.keys(RUNNERS).join() },
  suites: { type: 'string', default: SUITES.join() },
  columns: { type: 'string', default: USUAL_COLUMNS.join() },
  files: { type: 'string', default: '40' },
  'bullmq-files': { type: 'string', default: '5' },
  turns: { type: 'string', default: '3' },
  major: { type: 'string', default: '5' },
  keep: { type: 'boolean', default: false },
  chart: { type: 'string' },
}

function oneOf(flag, value, known) {
  if (!known.includes(value)) throw new Error(`--${flag} has no "${value}". There are: ${known.join(', ')}`)
  return value
}

export function readRunOptions(flags) {
  const someOf = (flag, known) => [...new Set(flags[flag].split(','))].map((value) => oneOf(flag, value, known))
  const count = (flag) => {
    if (!/^[1-9]\d*$/.test(flags[flag])) throw new Error(`--${flag} takes a whole number above 0, not "${flags[flag]}"`)
    return Number(flags[flag])
  }
  return {
    runners: someOf('runners', Object.keys(RUNNERS)),
    suites: someOf('suites', SUITES),
    columns: someOf('columns', Object.keys(COLUMNS)),
    files: { ordinary: count('files'), bullmq: count('bullmq-files') },
    turns: count('turns'),
    major: oneOf('major', flags.major, Object.keys(subjects.IOREDIS)),
    keep: flags.keep,
    chart: flags.chart,
  }
}
