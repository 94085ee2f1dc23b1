import type { Section } from '../../engine/handlers'
import { lines } from '../../protocol/info-text'
import { persistenceOf } from './persistence'

export const persistenceInfo: Section<'counters' | 'features'> = (engine) => {
  const { snapshots, log } = persistenceOf(engine)
  const { appendonly } = engine.config.values
  return (
    lines({
      loading: 0,
      async_loading: 0,
      rdb_changes_since_last_save: snapshots.unsavedChanges,
      rdb_bgsave_in_progress: 0,
      rdb_last_save_time: Math.floor(snapshots.lastSavedAt / 1000),
      rdb_last_bgsave_status: snapshots.hasFailed ? 'err' : 'ok',
      rdb_last_bgsave_time_sec: snapshots.lastSeconds,
      rdb_current_bgsave_time_sec: -1,
      rdb_saves: snapshots.saves,
      rdb_last_load_keys_expired: engine.counters.lastLoad.expired,
      rdb_last_load_keys_loaded: engine.counters.lastLoad.loaded,
      aof_enabled: Number(appendonly),
      aof_rewrite_in_progress: 0,
      aof_rewrite_scheduled: Number(log?.isRewriteDue ?? false),
      aof_last_rewrite_time_sec: log?.lastRewriteSeconds ?? -1,
      aof_current_rewrite_time_sec: -1,
      aof_last_bgrewrite_status: log?.failedRewrites ? 'err' : 'ok',
      aof_rewrites: log?.rewrites ?? 0,
      aof_rewrites_consecutive_failures: log?.failedRewrites ?? 0,
      aof_last_write_status: log?.writeFailure ? 'err' : 'ok',
    }) + (appendonly ? lines({ aof_current_size: log?.size ?? 0, aof_base_size: log?.baseSize ?? 0 }) : '')
  )
}
