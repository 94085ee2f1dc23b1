// The LFU counter: it grows with the logarithm of a key's uses, and falls while the key is idle.
import type { Random } from '../../structures/random'
import type { Config } from '../config/config'
import { type Entry, INITIAL_FREQUENCY } from './entry'

export interface FrequencyHost {
  readonly config: Config
  readonly random: Random
  readonly timelineSeconds: number
}

export const MAX_FREQUENCY = 255

export function tracksFrequency({ config }: Pick<FrequencyHost, 'config'>): boolean {
  const policy = config.values['maxmemory-policy']
  return policy === 'allkeys-lfu' || policy === 'volatile-lfu'
}

/** Under the LRM policies of Redis 8.6, only a write counts as a use. */
export function tracksModification({ config }: Pick<FrequencyHost, 'config'>): boolean {
  const policy: string = config.values['maxmemory-policy']
  return policy === 'allkeys-lrm' || policy === 'volatile-lrm'
}

/** The counter, less one for each `lfu-decay-time` minutes on the clock since the key was used. */
export function frequencyOf(engine: FrequencyHost, entry: Entry): number {
  const period = engine.config.values['lfu-decay-time']
  const minutes = Math.floor(engine.timelineSeconds / 60) - Math.floor(entry.accessedAt / 60)
  if (period === 0 || minutes <= 0) return entry.frequency
  return Math.max(entry.frequency - Math.floor(minutes / period), 0)
}

/** The caller must then bring `accessedAt` up to date, or the same decay would apply again. */
export function countAccess(engine: FrequencyHost, entry: Entry): void {
  const frequency = frequencyOf(engine, entry)
  const usesPerStep = 1 + Math.max(frequency - INITIAL_FREQUENCY, 0) * engine.config.values['lfu-log-factor']
  const grows = frequency < MAX_FREQUENCY && engine.random.fraction() * usesPerStep < 1
  entry.frequency = frequency + Number(grows)
}
