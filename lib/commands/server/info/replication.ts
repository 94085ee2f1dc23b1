import { lines, type Section } from './section'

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
