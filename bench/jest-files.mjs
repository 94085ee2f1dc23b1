import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import subjects from './subjects.cjs'

const FILES = 50
const require = createRequire(import.meta.url)

/** Milliseconds from import to first reply in each file of one in-band Jest run. */
export function firstRepliesInJest(subject, major) {
  const folder = mkdtempSync(join(tmpdir(), 'ioredis-double-bench-'))
  const [results, entry] = [join(folder, 'results'), require.resolve(subject === 'ioredis-double' ? '..' : subject)]
  const source = `test('first reply', async () => {
    const start = performance.now()
    const redis = new (require(${JSON.stringify(entry)}))()
    expect(await redis.ping()).toBe('PONG')
    require('node:fs').appendFileSync(${JSON.stringify(results)}, performance.now() - start + ' ')
    redis.disconnect()
  })`
  for (let i = 0; i < FILES; i++) writeFileSync(join(folder, `${i}.test.js`), source)
  const config = {
    rootDir: folder,
    transform: {},
    moduleNameMapper: { '^ioredis(/.*)?$': `${subjects.IOREDIS[major]}$1` },
  }
  try {
    execFileSync(process.execPath, [require.resolve('jest/bin/jest'), '-i', '--config', JSON.stringify(config)], {
      stdio: 'pipe',
    })
    return readFileSync(results, 'utf8').trim().split(' ').map(Number)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
