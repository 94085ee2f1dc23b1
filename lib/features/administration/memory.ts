import { reportedUsageOf, SLOT_BYTES } from '../../engine/keyspace/census'
import { buffersOf } from '../../engine/clients/description'
import type { Handlers } from '../../engine/commands/command'
import type { Database } from '../../engine/keyspace/database'
import type { Engine } from '../../engine/engine'
import { syntaxError } from '../../engine/errors'
import { STARTUP_BYTES } from '../../engine/keyspace/memory'
import { persistenceOf } from '../persistence/persistence'
import { double, OK, record, verbatim } from '../../protocol/reply'
import { scriptingOf } from '../scripting/scripting'
import { OBJECT_BYTES, POINTER_BYTES } from '../../structures/footprint/allocation'
import { replicationOf } from '../topology/replication'
import { Upstream } from '../topology/upstream'

const NEARLY_FULL = 0.9

const keyOverhead = (db: Database): number => db.size * (SLOT_BYTES + OBJECT_BYTES)
const expiryOverhead = (db: Database): number => db.contents.expiries.size * SLOT_BYTES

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

/** The bytes in buffers, which `used_memory` leaves out. `replication` is what replicas have yet to be given. */
export function bufferSummary(
  engine: Engine,
): Record<'clients' | 'replicaClients' | 'replication' | 'appendLog', number> {
  const bytes = { clients: 0, replicaClients: 0, replication: 0 }
  for (const client of engine.clients.values()) {
    const { totalBytes, outputBytes } = buffersOf(client)
    bytes[client.isReplicaLink ? 'replicaClients' : 'clients'] += totalBytes
    if (client.isReplicaLink) bytes.replication += outputBytes
  }
  const { replicas, offset } = replicationOf(engine)
  for (const link of replicas) if (link instanceof Upstream) bytes.replication += offset - link.acknowledged
  return { ...bytes, appendLog: persistenceOf(engine).log?.bufferedBytes ?? 0 }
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
    const entry = call.db.peek(key)
    return entry ? reportedUsageOf(entry) : null
  },

  'memory|stats'({ engine }) {
    const { used, peak, overhead, dataset, datasetPercent, peakPercent } = memorySummary(engine)
    const { scripts, functions } = scriptingOf(engine)
    const inUse = engine.databases.filter((db) => db.size > 0)
    const keys = inUse.reduce((sum, db) => sum + db.size, 0)
    const expiries = inUse.reduce((sum, db) => sum + db.contents.expiries.size, 0)
    const buffers = bufferSummary(engine)
    const perDatabase = inUse.map((db) => [
      `db.${db.index}`,
      record({ 'overhead.hashtable.main': keyOverhead(db), 'overhead.hashtable.expires': expiryOverhead(db) }),
    ])
    return record({
      'peak.allocated': peak,
      'total.allocated': used,
      'startup.allocated': STARTUP_BYTES,
      'clients.slaves': buffers.replicaClients,
      'clients.normal': buffers.clients,
      'aof.buffer': buffers.appendLog,
      'lua.caches': scripts.sourceBytes,
      'functions.caches': functions.sourceBytes,
      ...Object.fromEntries(perDatabase),
      'overhead.db.hashtable.lut': (keys + expiries) * POINTER_BYTES,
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
