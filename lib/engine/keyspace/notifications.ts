import type { ValueType } from '../../structures/value'
import type { Config } from '../config/config'
import { EventClass } from '../config/event-classes'

const GENERIC_EVENTS = new Set('del expire persist rename_from rename_to move_from move_to copy_to restore'.split(' '))

/** An event that is not generic belongs to the type of the value that it left behind. */
export function classOfEvent(event: string, type: ValueType | undefined): number {
  if (type === undefined || GENERIC_EVENTS.has(event)) return EventClass.generic
  return (EventClass as Partial<Record<ValueType, number>>)[type] ?? EventClass.module
}

export interface NotificationHost {
  readonly config: Config
  readonly pubsub: { publish(channel: string, message: string): void }
}

export function notifyKeyspace(
  engine: NotificationHost,
  eventClass: number,
  event: string,
  db: number,
  key: string,
): void {
  const enabled = engine.config.values['notify-keyspace-events']
  if (!(enabled & eventClass)) return
  if (enabled & EventClass.keyspace) engine.pubsub.publish(`__keyspace@${db}__:${key}`, event)
  if (enabled & EventClass.keyevent) engine.pubsub.publish(`__keyevent@${db}__:${event}`, key)
}
