// How the module's commands read their arguments and reach their keys.
import { error, wrongArity, wrongType } from '../../engine/errors'
import type { Call } from '../../engine/handlers'
import type { Entry } from '../../engine/keyspace/entry'
import { CommandError, map, type Reply, status } from '../../protocol/reply'
import { parseDouble, parseInt64 } from '../../structures/numbers'
import type { Sketch } from './sketch'

/** An error in the module's own words. Many have no code such as `ERR`. */
export const refusal = (message: string): CommandError => new CommandError(message)

export const notFound = (): CommandError => error('not found')
export const itemExists = (): CommandError => error('item exists')

/** The module's commands declare no arity, and check it as they run. */
export function checkArity(call: Call, fits: boolean): void {
  if (!fits) throw wrongArity(call.command.name)
}

/** Inexact beyond 2^53. */
export function integerOf(text: string | undefined, message: string): number {
  const value = parseInt64(text ?? '')
  if (value === undefined) throw refusal(message)
  return Number(value)
}

export function doubleOf(text: string, message: string): number {
  const value = parseDouble(text)
  if (value === undefined) throw refusal(message)
  return value
}

/** `value`, if it passes `test`. */
export function accepted(value: number, test: (value: number) => boolean, message: string): number {
  if (!test(value)) throw refusal(message)
  return value
}

/** The module looks for most keywords anywhere in a command, even in the place of the key. Gives -1 for none. */
export const indexOfWord = (words: readonly string[], keyword: string): number =>
  words.findIndex((word) => word.length === keyword.length && word.toLowerCase() === keyword)

type Class<T> = abstract new (...args: never[]) => T

/** Throws WRONGTYPE for a value of another type. */
export function valueOf<T extends Sketch>(entry: Entry | undefined, type: Class<T>): T | undefined {
  if (!entry) return undefined
  if (entry.value instanceof type) return entry.value
  throw wrongType()
}

export function existing<T extends Sketch>(entry: Entry | undefined, type: Class<T>, missing: () => CommandError): T {
  const value = valueOf(entry, type)
  if (!value) throw missing()
  return value
}

/** For the commands that take a value of another type for none. */
export function valueIfOfType<T extends Sketch>(entry: Entry | undefined, type: Class<T>): T | undefined {
  return entry?.value instanceof type ? entry.value : undefined
}

/** The entry of the command's key. */
export const reading = (call: Call): Entry | undefined => call.db.readEntry(call.argv[1])

/**
 * Opens the command's key for writing. That trips WATCH and invalidates tracking clients even if `work` throws, and
 * publishes no event. `work` must not throw once it has changed anything: it returns such an error.
 */
export function writing(call: Call, work: (entry: Entry | undefined) => Reply): Reply {
  const key = call.argv[1]
  let changes = 0
  try {
    const reply = work(call.db.editEntry(key))
    changes = 1
    return reply
  } finally {
    call.db.changed(key, undefined, changes)
  }
}

/** Makes `value` that of the command's key, which has no TTL then. */
export function created<T extends Sketch>(call: Call, value: T): T {
  call.db.create(call.argv[1], value, undefined)
  return value
}

/** A reply for each item. The first error is the last reply, and leaves the remaining items alone. */
export function untilError<T>(items: readonly T[], work: (item: T) => Reply): Reply[] {
  const replies: Reply[] = []
  try {
    for (const item of items) replies.push(work(item))
  } catch (thrown) {
    if (!(thrown instanceof CommandError)) throw thrown
    replies.push(thrown)
  }
  return replies
}

/** A map whose names are simple strings. */
export const described = (fields: Record<string, Reply>): Reply =>
  map(Object.entries(fields).flatMap(([name, value]) => [status(name), value]))
