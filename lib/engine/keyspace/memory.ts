import type { Counters } from '../../diagnostics/counters'
import { realMilliseconds } from '../../runtime/real-time'
import { type Log, LogLevel } from '../log'
import { SLOT_BYTES } from './census'
import type { Database } from './database'
import type { Entry } from './entry'
import { type FrequencyHost, frequencyOf } from './frequency'

/** About what an empty Redis uses. */
export const STARTUP_BYTES = 640 * 1024
/** The best candidates are kept from one sample to the next, as in Redis. */
const POOL_SIZE = 16

export interface MemoryHost extends FrequencyHost {
  readonly databases: readonly Database[]
  readonly counters: Counters
  readonly log: Log
  readonly observers: { timed(event: string, work: () => void): void }
  readonly pause: { readonly isActive: boolean }
  readonly replication: { readonly isReplica: boolean } | undefined
}

interface Candidate {
  readonly db: Database
  readonly entry: Entry
}

/** The estimate of memory in use, and eviction under `maxmemory`. */
export class Memory {
  /** Whether the limit was exceeded, with nothing left to evict, when the running command arrived. */
  isExhausted = false
  /** In real time. */
  private exhaustedSince: number | undefined = undefined
  private highest = 0
  private pool: Candidate[] = []

  constructor(private readonly engine: MemoryHost) {}

  get used(): number {
    let bytes = STARTUP_BYTES
    for (const { contents } of this.engine.databases)
      bytes += contents.census.bytes + contents.expiries.size * SLOT_BYTES
    return bytes
  }

  get millisecondsExhausted(): number {
    return this.exhaustedSince === undefined ? 0 : realMilliseconds() - this.exhaustedSince
  }

  /** Returns the highest use that has been noted, counting the present one. */
  notePeak(): number {
    return (this.highest = Math.max(this.used, this.highest))
  }

  resetPeak(): void {
    this.highest = 0
    this.exhaustedSince = undefined
    this.pool = []
  }

  /** Evicts until the data fits, as far as the policy allows, and sets `isExhausted`. */
  enforceLimit(): void {
    const { config, counters } = this.engine
    const limit = config.values.maxmemory
    this.isExhausted =
      limit > 0 && !this.engine.replication?.isReplica && !this.engine.pause.isActive && this.used > limit
    if (this.isExhausted && config.values['maxmemory-policy'] !== 'noeviction') this.evictDownTo(limit)
    if (this.isExhausted) this.exhaustedSince ??= realMilliseconds()
    else if (this.exhaustedSince !== undefined) {
      counters.millisecondsOverMaxmemory += this.millisecondsExhausted
      this.exhaustedSince = undefined
    }
  }

  private evictDownTo(limit: number): void {
    const { observers } = this.engine
    observers.timed('eviction-cycle', () => {
      for (let victim = this.choose(); victim; victim = this.isExhausted ? this.choose() : undefined) {
        const { db, entry } = victim
        observers.timed('eviction-del', () => db.evict(entry))
        this.isExhausted = this.used > limit
      }
    })
  }

  /** For data that has just been loaded: logs what the next command will do about it, if it does not fit. */
  warnIfOverLimit(): void {
    const { maxmemory, 'maxmemory-policy': policy } = this.engine.config.values
    const { used } = this
    const isEmpty = used === STARTUP_BYTES
    if (maxmemory === 0 || used <= maxmemory || isEmpty || this.engine.replication?.isReplica) return
    const refusal = 'commands that add data will be refused with OOM'
    const loss = 'from the first command on, until the rest fits, and saving makes that final'
    let outcome = `keys will be evicted ${loss}`
    if (policy === 'noeviction') outcome = `no key is lost, but ${refusal}`
    else if (policy.startsWith('volatile'))
      outcome = `keys with a TTL will be evicted ${loss}. If that is not enough, ${refusal}`
    this.engine.log(
      LogLevel.warning,
      `The loaded data needs about ${used} bytes, and maxmemory is ${maxmemory}. Under ${policy}, ${outcome}. ` +
        'To avoid this, start with a higher maxmemory.',
    )
  }

  private choose(): Candidate | undefined {
    const { engine } = this
    const [scope, order] = engine.config.values['maxmemory-policy'].split('-')
    const isVolatile = scope === 'volatile'
    const databases = engine.databases.filter((db) => (isVolatile ? db.contents.expiries.size : db.size) > 0)
    if (databases.length === 0) return undefined

    const sample = (db: Database): Candidate => {
      const { entries, expiries } = db.contents
      if (order === 'ttl') return { db, entry: expiries.first!.entry }
      if (isVolatile) return { db, entry: expiries.items[engine.random.below(expiries.size)].entry }
      return { db, entry: entries.get(entries.keyAt(engine.random.below(entries.size)))! }
    }
    if (order === 'random') return sample(databases[engine.random.below(databases.length)])

    const pool = this.pool.filter(
      ({ db, entry }) => db.contents.entries.get(entry.key) === entry && (!isVolatile || entry.expiry),
    )
    for (const db of databases) {
      for (let i = 0; i < engine.config.values['maxmemory-samples']; i++) {
        const candidate = sample(db)
        if (!pool.some(({ entry }) => entry === candidate.entry)) pool.push(candidate)
      }
    }
    const worth = ({ entry }: Candidate): number => {
      if (order === 'ttl') return entry.expiry!.dueAt
      return order === 'lfu' ? frequencyOf(engine, entry) : entry.accessedAt
    }
    pool.sort((a, b) => worth(a) - worth(b))
    this.pool = pool.slice(1, POOL_SIZE)
    return pool[0]
  }
}
