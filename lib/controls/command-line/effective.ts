import type { ParameterName } from '../../engine/config/parameters'
import { matchesGlob } from '../../structures/glob'

/** The parameters that change what the development server does. The rest are only checked and stored. */
const EFFECTIVE = `
  port bind protected-mode tcp-backlog tcp-keepalive unixsocket* timeout maxclients client-*-buffer-limit
  tls-port tls-auth-clients tls-ca-* tls-cert-file tls-key-* tls-cipher* tls-dh-* tls-pr* tls-session-cache-timeout
  loglevel shutdown-on-* databases notify-keyspace-events proto-max-bulk-len busy-reply-threshold
  dir dbfilename save stop-writes-on-bgsave-error append* auto-aof-* aof-load-truncated
  maxmemory maxmemory-policy maxmemory-samples lfu-* tracking-table-max-keys
  hash-max-* list-max-* set-max-* zset-max-* stream-node-* hll-* slowlog-* latency-*
  requirepass acl* enable-* lazyfree-lazy-eviction lazyfree-lazy-expire lazyfree-lazy-user-flush
`
  .trim()
  .split(/\s+/)

export const hasEffect = (name: ParameterName): boolean => EFFECTIVE.some((pattern) => matchesGlob(pattern, name))
