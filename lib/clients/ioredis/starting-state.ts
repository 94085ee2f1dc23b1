// The options of ioredis-mock that set up the server as a client is constructed.
import { wrongArgument } from '../../controls/checks'
import type { Server } from '../../controls/server'
import { serverOf } from './connector'
import type { RedisOptions } from './options'
import type { Tenant } from './tenant'

const EVENTS_PARAMETER = 'notify-keyspace-events'

/** Gives an option once. It stays readable, but a copy of the options, as `duplicate()` makes, lacks it. */
function take<Name extends keyof RedisOptions>(options: RedisOptions, name: Name): RedisOptions[Name] | undefined {
  if (options[name] == null || !Object.prototype.propertyIsEnumerable.call(options, name)) return undefined
  Object.defineProperty(options, name, { enumerable: false })
  return options[name]
}

/** Returns the setting that it replaced. */
function setKeyspaceEvents(server: Server, events: unknown): string {
  const refusal = (): Error => wrongArgument("'notifyKeyspaceEvents'", "Redis's event classes, such as 'KEA'", events)
  if (typeof events !== 'string') throw refusal()
  return server.withDatabase(0, (_db, engine) => {
    const previous = engine.config.format(EVENTS_PARAMETER)
    try {
      engine.applyQuietly(0, ['CONFIG', 'SET', EVENTS_PARAMETER, events])
    } catch {
      throw refusal()
    }
    return previous
  })
}

/** Applies `data` and `notifyKeyspaceEvents`. If either is wrong, it throws and the server is as it was. */
export function applyStartingState(options: RedisOptions, tenant: Tenant): void {
  const data = take(options, 'data')
  const events = take(options, 'notifyKeyspaceEvents')
  if (data === undefined && events === undefined) return
  const server = serverOf(options)
  const previousEvents = events === undefined ? undefined : setKeyspaceEvents(server, events)
  try {
    if (data !== undefined) server.load(data, { db: options.db ?? 0, keyPrefix: options.keyPrefix ?? '' })
  } catch (error) {
    if (previousEvents !== undefined) setKeyspaceEvents(server, previousEvents)
    throw error
  }
  if (events === undefined) return
  tenant.keyspaceEvents = events
  tenant.moveIn(server)
}
