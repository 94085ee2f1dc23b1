import { EXPIRY_OVERHEAD, KEY_OVERHEAD } from '../../engine/census'
import type { Handlers } from '../../engine/command'
import type { Database } from '../../engine/database'
import type { Engine } from '../../engine/engine'
import { syntaxError } from '../../engine/errors'
import { STARTUP_BYTES } from '../../engine/memory'
import { double, OK, record, verbatim } from '../../protocol/reply'
import { scriptingOf } from '../../scripting/scripting'

const NEARLY_FULL = 0.9

const keyOverhead = (db: Database): number => db.size * KEY_OVERHEAD
const expiryOverhead = (db: Database): number => db.contents.expiries.size * EXPIRY_OVERHEAD

/** The figures that MEMORY STATS and INFO share. */
export function memorySummary({
  memory,
  databases,
}: Engine): Record<'used' | 'peak' | 'overhead' | 'dataset' | 'datasetPercent' | 'peakPercent', number> {
  const [used, peak] = [memory.used, memory.notePeak()]
  const overhead = databases.reduce((sum, db) => sum + keyOverhead(db) + expiryOverhead(db), STARTUP_BYTES)
  const dataset = used - overhead
  const datasetPercent = (100 * dataset) / Math.max(used - STARTUP_BYTES, 1)
  return { used, peak, overhead, dataset, datasetPercent, peakPercent: (100 * used) / peak }
}

function diagnosis(engine: Engine): string {
  const { used, peak } = memorySummary(engine)
  const { maxmemory, 'maxmemory-policy': policy } = engine.config.values
  const lines = [`The data would take about ${used} bytes in Redis, and has peaked at ${peak}.`]
  if (maxmemory > 0 && used > NEARLY_FULL * maxmemory) {
    const outcome = policy === 'noeviction' ? 'writes are refused' : `keys are evicted by ${policy}`
    lines.push(`That is ${Math.round((100 * used) / maxmemory)}% of maxmemory. At the limit, ${outcome}.`)
  }
  return lines.join('\n') + '\n'
}

export const memoryHandlers: Handlers = {
  'memory|usage'(call) {
    const key = call.next()
    while (call.hasMore) {
      call.choice(['samples'])
      if (call.integer() < 0) throw syntaxError()
    }
    return call.db.peek(key)?.footprint ?? null
  },

  'memory|stats'({ engine }) {
    const { used, peak, overhead, dataset, datasetPercent, peakPercent } = memorySummary(engine)
    const { scripts, functions } = scriptingOf(engine)
    const inUse = engine.databases.filter((db) => db.size > 0)
    const keys = inUse.reduce((sum, db) => sum + db.size, 0)
    const perDatabase = inUse.map((db) => [
      `db.${db.index}`,
      record({ 'overhead.hashtable.main': keyOverhead(db), 'overhead.hashtable.expires': expiryOverhead(db) }),
    ])
    return record({
      'peak.allocated': peak,
      'total.allocated': used,
      'startup.allocated': STARTUP_BYTES,
      'lua.caches': scripts.sourceBytes,
      'functions.caches': functions.sourceBytes,
      ...Object.fromEntries(perDatabase),
      'overhead.total': overhead,
      'keys.count': keys,
      'keys.bytes-per-key': keys === 0 ? 0 : Math.floor((used - STARTUP_BYTES) / keys),
      'dataset.bytes': dataset,
      'dataset.percentage': double(datasetPercent),
      'peak.percentage': double(peakPercent),
    })
  },

  'memory|doctor': ({ engine }) => verbatim(diagnosis(engine)),
  'memory|malloc-stats': () => verbatim('Stats not supported for the current allocator'),
  'memory|purge': () => OK,
}
