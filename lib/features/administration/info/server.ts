import { machine, release, type } from 'node:os'
import { REPLY_BUFFER_BYTES } from '../../../engine/clients/buffer-limits'
import type { Client } from '../../../engine/clients/client'
import type { Connection } from '../../../engine/clients/connection'
import type { Section, Uses } from '../../../engine/handlers'
import { listedModules } from '../../../engine/module-list'
import { LRU_CLOCK_PERIOD } from '../../../engine/keyspace/entry'
import { inline, line, lines } from '../../../protocol/info-text'

export type Needs =
  | 'blocking'
  | 'clients'
  | 'counters'
  | 'databases'
  | 'host'
  | 'mode'
  | 'pause'
  | 'profile'
  | 'pubsub'
  | 'runId'
  | 'startedAt'
  | 'timelineSeconds'
  | 'tracking'

const OS = `${type()} ${release()} ${machine()}`

export const server: Section<Needs> = (engine) => {
  const { values } = engine.config
  const { isValkey } = engine.traits
  const uptime = Math.max(Math.floor((engine.now - engine.startedAt) / 1000), 0)
  return lines({
    redis_version: engine.profile.version,
    ...(isValkey && { server_name: 'valkey', valkey_version: engine.profile.release, valkey_release_stage: 'ga' }),
    redis_git_sha1: '00000000',
    redis_git_dirty: 0,
    redis_build_id: 'ioredis-double',
    [isValkey && !values['extended-redis-compatibility'] ? 'server_mode' : 'redis_mode']: engine.mode,
    os: OS,
    arch_bits: 64,
    process_id: process.pid,
    process_supervised: 'no',
    run_id: engine.runId,
    tcp_port: values.port || values['tls-port'],
    server_time_usec: engine.now * 1000,
    uptime_in_seconds: uptime,
    uptime_in_days: Math.floor(uptime / 86400),
    hz: values.hz,
    configured_hz: values.hz,
    ...(isValkey && { clients_hz: values.hz }),
    lru_clock: engine.timelineSeconds % LRU_CLOCK_PERIOD,
    executable: inline(process.execPath),
    config_file: inline(engine.host.configFile),
    io_threads_active: 0,
    ...(isValkey && { availability_zone: inline(values['availability-zone']!) }),
    ...Object.fromEntries(engine.host.listeners.map((listener, i) => [`listener${i}`, inline(listener)])),
  })
}

function countClients({ clients }: Uses<Needs>, test: (client: Client) => unknown): number {
  let count = 0
  for (const client of clients.values()) if (test(client)) count++
  return count
}

function largest({ clients }: Uses<Needs>, bytesOf: (connection: Connection) => number): number {
  let bytes = 0
  for (const { connection } of clients.values()) bytes = Math.max(bytes, bytesOf(connection!))
  return bytes
}

function pauseFields({ pause: { current }, now }: Uses<Needs>): Record<string, string | number> {
  return {
    paused_reason: current ? 'client_pause' : 'none',
    paused_actions: current?.mode ?? 'none',
    paused_timeout_milliseconds: current ? Math.max(current.endsAt - now, 0) : 0,
  }
}

export const clients: Section<Needs> = (engine) => {
  let watchedKeys = 0
  for (const { watchers } of engine.databases) watchedKeys += watchers.size
  const { queues } = engine.blocking
  const wakingOnRemoval = queues.filter((queue) => [...queue].some(({ blocked }) => blocked?.options.wakesOnRemoval))
  return lines({
    connected_clients: engine.clients.size,
    cluster_connections: 0,
    maxclients: engine.config.values.maxclients,
    client_recent_max_input_buffer: largest(engine, ({ bufferedInputBytes }) => bufferedInputBytes),
    client_recent_max_output_buffer: largest(
      engine,
      ({ bufferedOutputBytes }) => bufferedOutputBytes - REPLY_BUFFER_BYTES,
    ),
    blocked_clients: engine.blocking.clientCount + engine.pause.postponed.size,
    tracking_clients: engine.tracking.clients.size,
    pubsub_clients: engine.pubsub.clientCount,
    watching_clients: watchedKeys === 0 ? 0 : countClients(engine, ({ watches }) => watches.size > 0),
    clients_in_timeout_table: [...engine.blocking.clients].filter(({ blocked }) => blocked?.alarm).length,
    total_watched_keys: watchedKeys,
    total_blocking_keys: queues.length,
    total_blocking_keys_on_nokey: wakingOnRemoval.length,
    ...(engine.traits.isValkey && pauseFields(engine)),
  })
}

export const threads: Section<Needs> = ({ clients, counters }) =>
  line('io_thread_0', `clients=${clients.size},reads=${counters.reads},writes=${counters.writes}`)

export const cpu: Section<Needs> = () => {
  const { system, user } = process.cpuUsage()
  return lines({
    used_cpu_sys: (system / 1e6).toFixed(6),
    used_cpu_user: (user / 1e6).toFixed(6),
    used_cpu_sys_children: '0.000000',
    used_cpu_user_children: '0.000000',
  })
}

export const cluster: Section<Needs> = ({ mode }) => line('cluster_enabled', Number(mode === 'cluster'))

export const modules: Section<'features'> = (engine) =>
  listedModules(engine)
    .map(
      ({ name, version, options }) =>
        `module:name=${name},ver=${version},api=1,filters=0,usedby=[],using=[],options=[${options.join('|')}]\r\n`,
    )
    .join('')
