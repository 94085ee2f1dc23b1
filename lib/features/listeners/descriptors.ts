// Keeps clients from using up the process's file descriptors, without which nothing can be saved.
import type { EventEmitter } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { InvalidValue } from '../../engine/config/parameter'
import type { Uses } from '../../engine/handlers'
import { LogLevel } from '../../engine/log'
import type { Needs } from './needs'

/** As many as Redis keeps from its clients. */
const NOT_FOR_CLIENTS = 32
/** For the log, a file that is being saved, a socket that is being turned away, and what Node opens late. */
const SPARE = 8

let limit = Infinity
let freeForSockets = Infinity

/** Windows has no limit. */
function readLimit(): number {
  const { userLimits } = process.report.getReport() as { userLimits?: { open_files?: { soft: number | 'unlimited' } } }
  const soft = userLimits?.open_files?.soft
  return typeof soft === 'number' ? soft : Infinity
}

/** For a process that is ours alone. It comes before any socket is open, or Node's report would look up their names. */
export function rationDescriptors(): void {
  limit = readLimit()
  if (limit <= NOT_FOR_CLIENTS) throw new Error(`A limit of ${limit} open files is too low. Raise it with ulimit -n.`)
  const inUse = existsSync('/dev/fd') ? readdirSync('/dev/fd').length : 0
  freeForSockets = limit - inUse - SPARE
}

/**
 * Counts a socket until it closes, and returns whether there is room for it. `maxclients` alone would miss those
 * that listen, those in a TLS handshake, and those that linger with unread output.
 */
export function claimDescriptor(socket: EventEmitter): boolean {
  socket.once('close', () => freeForSockets++)
  return --freeForSockets >= 0
}

/** Lowers `maxclients` to what the limit allows, and refuses to raise it beyond that. */
export function clampMaxClients(engine: Uses<Needs>): void {
  const { config } = engine
  const most = limit - NOT_FOR_CLIENTS
  if (config.values.maxclients > most) {
    const change = `maxclients is lowered from ${config.values.maxclients} to ${most}`
    engine.log(LogLevel.warning, `${change}, as the process may open only ${limit} files. Raise that with ulimit -n.`)
    config.adopt({ maxclients: most })
  }
  config.onChange('maxclients', (wanted) => {
    if (wanted <= most) return
    throw new InvalidValue(
      `The operating system is not able to handle the specified number of clients, try with ${most}`,
    )
  })
}
