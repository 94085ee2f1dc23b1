import { buffersOf } from '../../engine/clients/description'
import { syntaxError } from '../../engine/errors'
import type { Handlers, Uses } from '../../engine/handlers'
import { reportedUsageOf, SLOT_BYTES } from '../../engine/keyspace/census'
import type { Database } from '../../engine/keyspace/database'
import { STARTUP_BYTES } from '../../engine/keyspace/memory'
import { double, map, OK, record, type Reply, verbatim } from '../../protocol/reply'
import { OBJECT_BYTES, POINTER_BYTES } from '../../structures/footprint/allocation'
import { persistence } from '../persistence'
import { scripting } from '../scripting'
import { topology } from '../topology'
import { namesLackedBy } from './info/other-versions'

type Needs = 'clients' | 'databases' | 'dispatcher' | 'features' | 'memory' | 'nowInSeconds' | 'observers'

const NEARLY_FULL = 0.9

const keyOverhead = (db: Database): number => db.size * (SLOT_BYTES + OBJECT_BYTES)
const expiryOverhead = (db: Database): number => db.contents.expiries.size * SLOT_BYTES

/** The figures that MEMORY STATS and INFO share. */
export function memorySummary({
  memory,
  databases,
}: Uses<Needs>): Record<'used' | 'peak' | 'overhead' | 'dataset' | 'datasetPercent' | 'peakPercent', number> {
  const [used, peak] = [memory.used, memory.notePeak()]
  const overhead = databases.reduce((sum, db) => sum + keyOverhead(db) + expiryOverhead(db), STARTUP_BYTES)
  const dataset = used - overhead
  const datasetPercent = (100 * dataset) / Math.max(used - STARTUP_BYTES, 1)
  return { used, peak, overhead, dataset, datasetPercent, peakPercent: (100 * used) / peak }
}

/** The bytes in buffers, which `used_memory` leaves out. `replication` is what replicas have yet to be given. */
export function bufferSummary(
  engine: Uses<Needs>,
): Record<'clients' | 'replicaClients' | 'replication' | 'appendLog', number> {
  const bytes = { clients: 0, replicaClients: 0, replication: 0 }
  for (const client of engine.clients.values()) {
    const { totalBytes, outputBytes } = buffersOf(engine, client)
    bytes[client.isReplicaLink ? 'replicaClients' : 'clients'] += totalBytes
    if (client.isReplicaLink) bytes.replication += outputBytes
  }
  bytes.replication += engine.features.ifStarted(topology)?.replication.heldBytes ?? 0
  return { ...bytes, appendLog: engine.features.ifStarted(persistence)?.log?.bufferedBytes ?? 0 }
}

/** What Lua holds, found without loading it. */
export function luaSummary({
  features,
}: Uses<Needs>): Record<'scripts' | 'scriptBytes' | 'functions' | 'libraries' | 'libraryBytes', number> {
  const lua = features.ifStarted(scripting)
  return {
    scripts: lua?.scripts.scripts.size ?? 0,
    scriptBytes: lua?.scripts.sourceBytes ?? 0,
    functions: lua?.functions.functionCount ?? 0,
    libraries: lua?.functions.libraries.size ?? 0,
    libraryBytes: lua?.functions.sourceBytes ?? 0,
  }
}

function diagnosis(engine: Uses<Needs>): string {
  const { used, peak } = memorySummary(engine)
  const { maxmemory, 'maxmemory-policy': policy } = engine.config.values
  const lines = [`The data would take about ${used} bytes in Redis, and has peaked at ${peak}.`]
  if (maxmemory > 0 && used > NEARLY_FULL * maxmemory) {
    const outcome = policy === 'noeviction' ? 'writes are refused' : `keys are evicted by ${policy}`
    lines.push(`That is ${Math.round((100 * used) / maxmemory)}% of maxmemory. At the limit, ${outcome}.`)
  }
  return lines.join('\n') + '\n'
}

export const memoryHandlers: Handlers<Needs> = {
  'memory|usage'(call) {
    const key = call.next()
    while (call.hasMore) {
      call.choice(['samples'])
      if (call.integer() < 0) throw syntaxError()
    }
    const entry = call.db.peek(key)
    return entry ? reportedUsageOf(entry) : null
  },

  'memory|stats'({ engine }) {
    const { used, peak, overhead, dataset, datasetPercent, peakPercent } = memorySummary(engine)
    const lua = luaSummary(engine)
    const inUse = engine.databases.filter((db) => db.size > 0)
    const keys = inUse.reduce((sum, db) => sum + db.size, 0)
    const expiries = inUse.reduce((sum, db) => sum + db.contents.expiries.size, 0)
    const buffers = bufferSummary(engine)
    const perDatabase = inUse.map((db) => [
      `db.${db.index}`,
      record({ 'overhead.hashtable.main': keyOverhead(db), 'overhead.hashtable.expires': expiryOverhead(db) }),
    ])
    const stats = {
      'peak.allocated': peak,
      'total.allocated': used,
      'startup.allocated': STARTUP_BYTES,
      'clients.slaves': buffers.replicaClients,
      'clients.normal': buffers.clients,
      'aof.buffer': buffers.appendLog,
      'lua.caches': lua.scriptBytes,
      'functions.caches': lua.libraryBytes,
      ...Object.fromEntries(perDatabase),
      'overhead.db.hashtable.lut': (keys + expiries) * POINTER_BYTES,
      'overhead.total': overhead,
      'keys.count': keys,
      'keys.bytes-per-key': keys === 0 ? 0 : Math.floor((used - STARTUP_BYTES) / keys),
      'dataset.bytes': dataset,
      'dataset.percentage': double(datasetPercent),
      'peak.percentage': double(peakPercent),
    }
    const lacked = namesLackedBy(engine.traits)
    return map(
      Object.entries(stats)
        .filter(([name]) => !lacked.has(name))
        .flat() as Reply[],
    )
  },

  'memory|doctor': ({ engine }) => verbatim(diagnosis(engine)),
  'memory|malloc-stats': () => verbatim('Stats not supported for the current allocator'),
  'memory|purge': () => OK,
}
