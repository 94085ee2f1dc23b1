import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

/** Takes one measurement of measure.cjs. */
export function measure(...args) {
  const script = fileURLToPath(new URL('measure.cjs', import.meta.url))
  // Any V8 flag voids Node's cache of its own modules, which would slow the start of every subject.
  const options = args[0] === 'memory' ? ['--expose-gc'] : []
  return JSON.parse(execFileSync(process.execPath, [...options, script, ...args], { encoding: 'utf8' }))
}
