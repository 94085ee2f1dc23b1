import { totalmem } from 'node:os'
import type { Section } from '../../../engine/handlers'
import { STARTUP_BYTES } from '../../../engine/keyspace/memory'
import { line, lines } from '../../../protocol/info-text'
import { bufferSummary, luaSummary, memorySummary } from '../memory'

/** About what an idle Lua state takes in Redis. */
const LUA_STATE_BYTES = 32 * 1024
const SYSTEM_BYTES = totalmem()

function human(bytes: number): string {
  if (bytes < 1024) return `${bytes}B`
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 5)
  return (bytes / 1024 ** power).toFixed(2) + ' KMGTP'[power]
}

const sized = (name: string, bytes: number): string => line(name, bytes) + line(`${name}_human`, human(bytes))

export const memory: Section<
  'clients' | 'databases' | 'dispatcher' | 'features' | 'memory' | 'nowInSeconds' | 'observers'
> = (engine) => {
  const { used, peak, overhead, dataset, datasetPercent, peakPercent } = memorySummary(engine)
  const lua = luaSummary(engine)
  const buffers = bufferSummary(engine)
  const evalBytes = LUA_STATE_BYTES + lua.scriptBytes
  const functionBytes = LUA_STATE_BYTES + lua.libraryBytes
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
      used_memory_scripts_eval: lua.scriptBytes,
      number_of_cached_scripts: lua.scripts,
      number_of_functions: lua.functions,
      number_of_libraries: lua.libraries,
      used_memory_vm_functions: functionBytes,
      used_memory_functions: lua.libraryBytes,
    }) +
    sized('used_memory_vm_total', evalBytes + functionBytes) +
    sized('used_memory_scripts', lua.scriptBytes + lua.libraryBytes) +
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
