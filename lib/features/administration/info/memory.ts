import { totalmem } from 'node:os'
import { STARTUP_BYTES } from '../../../engine/keyspace/memory'
import { scriptingOf } from '../../scripting/scripting'
import { bufferSummary, memorySummary } from '../memory'
import { line, lines, type Section } from '../../../protocol/info-text'

/** About what an idle Lua state takes in Redis. */
const LUA_STATE_BYTES = 32 * 1024
const SYSTEM_BYTES = totalmem()

function human(bytes: number): string {
  if (bytes < 1024) return `${bytes}B`
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 5)
  return (bytes / 1024 ** power).toFixed(2) + ' KMGTP'[power]
}

const sized = (name: string, bytes: number): string => line(name, bytes) + line(`${name}_human`, human(bytes))

export const memory: Section = (engine) => {
  const { used, peak, overhead, dataset, datasetPercent, peakPercent } = memorySummary(engine)
  const { scripts, functions } = scriptingOf(engine)
  const buffers = bufferSummary(engine)
  const evalBytes = LUA_STATE_BYTES + scripts.sourceBytes
  const functionBytes = LUA_STATE_BYTES + functions.sourceBytes
  return (
    sized('used_memory', used) +
    // The estimate stands for the resident size too: the real process holds much that Redis would not.
    sized('used_memory_rss', used) +
    sized('used_memory_peak', peak) +
    lines({
      used_memory_peak_perc: `${peakPercent.toFixed(2)}%`,
      used_memory_overhead: overhead,
      used_memory_startup: STARTUP_BYTES,
      used_memory_dataset: dataset,
      used_memory_dataset_perc: `${datasetPercent.toFixed(2)}%`,
    }) +
    sized('total_system_memory', SYSTEM_BYTES) +
    sized('used_memory_lua', evalBytes) +
    lines({
      used_memory_vm_eval: evalBytes,
      used_memory_scripts_eval: scripts.sourceBytes,
      number_of_cached_scripts: scripts.scripts.size,
      number_of_functions: functions.functionCount,
      number_of_libraries: functions.libraries.size,
      used_memory_vm_functions: functionBytes,
      used_memory_functions: functions.sourceBytes,
    }) +
    sized('used_memory_vm_total', evalBytes + functionBytes) +
    sized('used_memory_scripts', scripts.sourceBytes + functions.sourceBytes) +
    sized('maxmemory', engine.config.values.maxmemory) +
    lines({
      maxmemory_policy: engine.config.values['maxmemory-policy'],
      mem_fragmentation_ratio: '1.00',
      mem_fragmentation_bytes: 0,
      mem_not_counted_for_evict: 0,
      mem_total_replication_buffers: buffers.replication,
      mem_clients_slaves: buffers.replicaClients,
      mem_clients_normal: buffers.clients,
      mem_aof_buffer: buffers.appendLog,
      mem_allocator: 'v8',
      active_defrag_running: 0,
      lazyfree_pending_objects: 0,
      lazyfreed_objects: 0,
    })
  )
}
