// For comparing the size estimate with what Redis reports.
import type { Relaxation } from './relaxations'
import type { Scenario } from './scenario'

export type Command = (string | number)[]

export const TOLERANCE = 0.15

/** Two sizes differ by no more than the tolerance, as a share of the smaller. */
export const similarSize: Relaxation = (a, b) =>
  typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= TOLERANCE * Math.min(a, b)

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index))

/** Sends commands without observing them. One that fails throws. */
export async function build({ redis }: Scenario, commands: Command[]): Promise<void> {
  const pipeline = redis.pipeline()
  for (const [name, ...args] of commands) pipeline.call(String(name), ...args)
  for (const [error] of (await pipeline.exec())!) if (error) throw error
}

const LOOKUPS: Record<string, string> = { hash: 'HEXISTS', set: 'SISMEMBER', zset: 'ZSCORE' }

/** Redis holds two arrays of buckets while it resizes a table, and each lookup moves that on. These finish it. */
export async function settledUsage(t: Scenario, key: string): Promise<number> {
  if (/hashtable|skiplist/.test(String(await t.redis.object('ENCODING', key)))) {
    const lookup = LOOKUPS[await t.redis.type(key)]
    await t.redis.eval(`for i = 1, 2048 do redis.call('${lookup}', KEYS[1], i) end`, 1, key)
  }
  return (await t.redis.call('MEMORY', 'USAGE', key, 'SAMPLES', 0)) as number
}
