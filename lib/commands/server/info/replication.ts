import { lines, type Section } from './section'

export const persistence: Section = (engine) =>
  lines({
    loading: 0,
    async_loading: 0,
    rdb_changes_since_last_save: engine.changes,
    rdb_bgsave_in_progress: 0,
    rdb_last_save_time: Math.floor(engine.startedAt / 1000),
    rdb_last_bgsave_status: 'ok',
    aof_enabled: 0,
    aof_rewrite_in_progress: 0,
    aof_rewrite_scheduled: 0,
    aof_last_bgrewrite_status: 'ok',
    aof_last_write_status: 'ok',
  })

export const replication: Section = (engine) =>
  lines({
    role: 'master',
    connected_slaves: 0,
    master_failover_state: 'no-failover',
    master_replid: engine.runId,
    master_replid2: '0'.repeat(40),
    master_repl_offset: 0,
    second_repl_offset: -1,
    repl_backlog_active: 0,
  })
