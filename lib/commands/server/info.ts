import type { Handlers } from '../../engine/command'
import { type Engine, REDIS_VERSION } from '../../engine/engine'
import { verbatim } from '../../protocol/reply'

type Fields = Record<string, string | number>

const SECTIONS: Record<string, (engine: Engine) => Fields> = {
  Server: (engine) => ({
    redis_version: REDIS_VERSION,
    redis_mode: 'standalone',
    process_id: process.pid,
    run_id: engine.runId,
    uptime_in_seconds: Math.floor((engine.now - engine.startedAt) / 1000),
  }),
  Clients: (engine) => ({ connected_clients: engine.clients.size, blocked_clients: engine.blocking.clients.size }),
  Memory: (engine) => ({ maxmemory_policy: engine.config.values['maxmemory-policy'] }),
  Persistence: (engine) => ({ loading: 0, rdb_changes_since_last_save: engine.changes }),
  Stats: ({ counters }) => ({
    total_connections_received: counters.connectionsReceived,
    total_commands_processed: counters.commandsProcessed,
    expired_keys: counters.expiredKeys,
    keyspace_hits: counters.keyspaceHits,
    keyspace_misses: counters.keyspaceMisses,
    total_error_replies: counters.errorReplies,
  }),
  Replication: () => ({ role: 'master', connected_slaves: 0 }),
  Cluster: () => ({ cluster_enabled: 0 }),
  Keyspace: ({ databases }) =>
    Object.fromEntries(
      databases
        .filter((db) => db.size > 0)
        .map((db) => [`db${db.index}`, `keys=${db.size},expires=${db.contents.expiries.size}`]),
    ),
}

export const infoHandlers: Handlers = {
  info(call) {
    const asked = call.rest().map((name) => name.toLowerCase())
    const wantsAll = asked.length === 0 || ['all', 'default', 'everything'].some((name) => asked.includes(name))
    const sections = Object.entries(SECTIONS)
      .filter(([title]) => wantsAll || asked.includes(title.toLowerCase()))
      .map(([title, fields]) => {
        const lines = Object.entries(fields(call.engine)).map(([name, value]) => `${name}:${value}\r\n`)
        return `# ${title}\r\n${lines.join('')}`
      })
    return verbatim(sections.join('\r\n'))
  },
}
