import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { exact } from './relaxations'
import type { Observation } from './scenario'

/** Runs a program on the Redis at `url` or, with none, on the built double. Each line that it prints is an observation. */
export async function runProgram(file: string, url?: string, settings = {}): Promise<Observation[]> {
  const preload = url ? [] : ['--require', join(__dirname, '../../dist/register.js')]
  const env = {
    ...process.env,
    IOREDIS_DOUBLE: JSON.stringify(settings),
    IOREDIS: require.resolve('ioredis'),
    REDIS_URL: url ?? 'redis://127.0.0.1:1',
  }
  const args = [...preload, join(__dirname, '../programs', file)]
  const { stdout } = await promisify(execFile)(process.execPath, args, { env, timeout: 25_000 })
  const lines = stdout.trimEnd().split('\n')
  return lines.map((value, i) => ({ label: `line ${i + 1}`, value, relaxation: exact }))
}
