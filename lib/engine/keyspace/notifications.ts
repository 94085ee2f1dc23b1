import type { ValueType } from '../../structures/value'
import type { Engine } from '../engine'

/** The bits of `notify-keyspace-events`. */
export const EventClass = {
  generic: 1 << 0,
  string: 1 << 1,
  list: 1 << 2,
  set: 1 << 3,
  hash: 1 << 4,
  zset: 1 << 5,
  expired: 1 << 6,
  evicted: 1 << 7,
  stream: 1 << 8,
  module: 1 << 9,
  new: 1 << 10,
  keyspace: 1 << 11,
  keyevent: 1 << 12,
  miss: 1 << 13,
} as const

/** The letter of each bit above, lowest first. */
const LETTERS = 'g$lshzxetdnKEm'
/** What the letter `A` stands for. */
const ALL = EventClass.new - 1

const GENERIC_EVENTS = new Set('del expire persist rename_from rename_to move_from move_to copy_to restore'.split(' '))

/** An event that is not generic belongs to the type of the value that it left behind. */
export function classOfEvent(event: string, type: ValueType | undefined): number {
  return type === undefined || GENERIC_EVENTS.has(event) ? EventClass.generic : EventClass[type]
}

export function parseEventClasses(letters: string): number | undefined {
  let classes = 0
  for (const letter of letters) {
    if (letter === 'A') classes |= ALL
    else if (LETTERS.includes(letter)) classes |= 1 << LETTERS.indexOf(letter)
    else return undefined
  }
  return classes
}

export function formatEventClasses(classes: number): string {
  const lettersOf = (bits: number): string => [...LETTERS].filter((_, bit) => bits & (1 << bit)).join('')
  return (classes & ALL) === ALL ? 'A' + lettersOf(classes & ~(ALL | EventClass.new)) : lettersOf(classes)
}

export function notifyKeyspace(engine: Engine, eventClass: number, event: string, db: number, key: string): void {
  const enabled = engine.config.values['notify-keyspace-events']
  if (!(enabled & eventClass)) return
  if (enabled & EventClass.keyspace) engine.pubsub.publish(`__keyspace@${db}__:${key}`, event)
  if (enabled & EventClass.keyevent) engine.pubsub.publish(`__keyevent@${db}__:${event}`, key)
}
