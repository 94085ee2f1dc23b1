// How INFO and MEMORY STATS of other versions differ from those of Redis 8.0.2.
import type { Traits } from '../../../engine/traits'

/** The sections and fields that the versions with each trait lack. */
const LACKED: [trait: keyof Traits, names: string][] = [
  [
    'infoLacksFieldsOf70',
    `Errorstats Latencystats process_supervised server_time_usec cluster_connections maxclients used_memory_vm_eval
     used_memory_scripts_eval number_of_functions number_of_libraries used_memory_vm_functions used_memory_functions
     used_memory_vm_total used_memory_vm_total_human mem_total_replication_buffers lazyfreed_objects async_loading
     rdb_saves rdb_last_load_keys_expired rdb_last_load_keys_loaded aof_rewrites aof_rewrites_consecutive_failures
     total_net_repl_input_bytes total_net_repl_output_bytes instantaneous_input_repl_kbps
     instantaneous_output_repl_kbps evicted_clients total_eviction_exceeded_time current_eviction_exceeded_time
     pubsubshard_channels total_forks total_error_replies master_failover_state functions.caches`,
  ],
  [
    'infoLacksFieldsOf72',
    `pubsub_clients watching_clients total_watched_keys total_blocking_keys total_blocking_keys_on_nokey
     evicted_scripts client_query_buffer_limit_disconnections client_output_buffer_limit_disconnections
     acl_access_denied_auth acl_access_denied_cmd acl_access_denied_key acl_access_denied_channel
     overhead.db.hashtable.lut listener0 listener1 listener2`,
  ],
  ['infoLacksFieldExpiry', 'expired_subkeys'],
  ['infoLacksSectionsOf80', 'Threads Keysizes'],
]

const lackedByTraits = new WeakMap<Traits, ReadonlySet<string>>()

export function namesLackedBy(traits: Traits): ReadonlySet<string> {
  if (!lackedByTraits.has(traits)) {
    const names = LACKED.flatMap(([trait, list]) => (traits[trait] ? list.split(/\s+/) : []))
    lackedByTraits.set(traits, new Set(traits.infoHasHotkeys ? names : [...names, 'Hotkeys']))
  }
  return lackedByTraits.get(traits)!
}

/** The lines of a section, without the fields that the version lacks. */
export function withoutLacked(section: string, traits: Traits): string {
  if (!LACKED.some(([trait]) => traits[trait])) return section
  const lacked = namesLackedBy(traits)
  return section.replace(/([^:]*):[^\n]*\n/g, (line, name: string) => (lacked.has(name) ? '' : line))
}
