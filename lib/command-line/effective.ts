import type { ParameterName } from '../engine/config/parameters'
import { matchesGlob } from '../structures/glob'

const ABOUT_FILES =
  'dir dbfilename save stop-writes-on-bgsave-error append* auto-aof-* aof-load-truncated shutdown-on-*'.split(' ')

/** The parameters that change what the development server does. The rest are only checked and stored. */
const EFFECTIVE = `
  port bind protected-mode tcp-backlog tcp-keepalive unixsocket* timeout maxclients client-*-buffer-limit
  tls-port tls-auth-clients tls-ca-* tls-cert-file tls-key-* tls-cipher* tls-dh-* tls-pr* tls-session-cache-timeout
  loglevel databases notify-keyspace-events proto-max-bulk-len busy-reply-threshold
  maxmemory maxmemory-policy maxmemory-samples lfu-* tracking-table-max-keys
  hash-max-* list-max-* set-max-* zset-max-* stream-node-* hll-* slowlog-* latency-*
  requirepass acl* enable-* lazyfree-lazy-user-flush
  replica-read-only replica-serve-stale-data replica-priority replica-announce-ip min-replicas-* repl-ping-replica-period
  cluster-enabled cluster-require-full-coverage cluster-allow-reads-when-down cluster-announce-ip
`
  .trim()
  .split(/\s+/)

/** Whether a parameter matters only to a server that keeps its data in files. */
export const isAboutFiles = (name: ParameterName): boolean => ABOUT_FILES.some((pattern) => matchesGlob(pattern, name))

export const hasEffect = (name: ParameterName): boolean =>
  isAboutFiles(name) || EFFECTIVE.some((pattern) => matchesGlob(pattern, name))
