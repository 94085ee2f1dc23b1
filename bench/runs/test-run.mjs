// One run of a test runner in the generated project.
import { spawnSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { COLUMNS } from './columns.mjs'
import { configFile, testFolder } from './project.mjs'
import { RUNNERS } from './runners.mjs'

const TESTS_A_FILE = 8
const REPORT = 'report.json'
const TIMEOUT_MS = 600_000

/** Node's arguments, and the variables that suites/client.cjs reads. */
function invocation({ runner, suite, files, column, url }) {
  const { inMemory, resetsItself, variables } = COLUMNS[column]
  return {
    variables: { REDIS_URL: url, EXPECTED_SERVER: inMemory ?? url, FLUSH: resetsItself ? 'no' : 'yes', ...variables },
    args: [
      ...RUNNERS[runner].command,
      `--outputFile=${REPORT}`,
      `--config=${configFile(runner, column)}`,
      testFolder(runner, suite, files),
    ],
  }
}

export function commandLine(run) {
  const { variables, args } = invocation(run)
  return [...Object.entries(variables).map((pair) => pair.join('=')), 'node', ...args].join(' ')
}

/** Milliseconds from the runner's start to its exit. Throws unless every test ran and passed. */
export function timeRun(project, run) {
  const { variables, args } = invocation(run)
  const options = { cwd: project, env: { ...process.env, ...variables }, encoding: 'utf8', timeout: TIMEOUT_MS }
  rmSync(join(project, REPORT), { force: true })
  const start = performance.now()
  const { status, stdout, stderr, error } = spawnSync(process.execPath, args, options)
  const elapsed = performance.now() - start
  if (status !== 0) throw new Error(`This failed: ${commandLine(run)}\n${error ?? ''}\n${stdout}\n${stderr}`)
  const { numPassedTests } = JSON.parse(readFileSync(join(project, REPORT), 'utf8'))
  const expected = run.files * TESTS_A_FILE
  if (numPassedTests !== expected) throw new Error(`${numPassedTests} of ${expected} passed: ${commandLine(run)}`)
  return elapsed
}
