/**
 * What a command answers, independent of the protocol version. A string is a bulk string of bytes
 * (latin1), a number or bigint is an integer, and `null` is the null bulk string.
 */
export type Reply = string | number | bigint | null | readonly Reply[] | TaggedReply | CommandError

export type TaggedReply =
  | { readonly kind: 'status' | 'bignumber'; readonly text: string }
  | { readonly kind: 'verbatim'; readonly text: string; readonly format: string }
  | { readonly kind: 'double'; readonly value: number; readonly text?: string }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'null-array' }
  | { readonly kind: 'map' | 'pairs' | 'keyed' | 'set' | 'push' | 'sequence'; readonly items: readonly Reply[] }
  | { readonly kind: 'attribute'; readonly items: readonly Reply[]; readonly reply: Reply }

/** An error reply. Handlers throw it; the message starts with Redis's error code, such as `ERR`. */
export class CommandError extends Error {
  readonly kind = 'error'
  /** INFO has counted it already, as when a script passes on a command's error. */
  isCounted = false
}

export const status = (text: string): Reply => ({ kind: 'status', text })
export const bigNumber = (text: string): Reply => ({ kind: 'bignumber', text })
/** Text for people: a verbatim string in RESP3, a bulk string in RESP2. */
export const verbatim = (text: string, format = 'txt'): Reply => ({ kind: 'verbatim', text, format })
/** A double in RESP3, its text in RESP2. */
export const double = (value: number): Reply => ({ kind: 'double', value })
/** A double that is written as `text`, whatever the server's usual format. */
export const doubleAs = (text: string): Reply => ({ kind: 'double', value: Number(text), text })
/** A boolean in RESP3, 1 or 0 in RESP2. */
export const boolean = (value: boolean): Reply => ({ kind: 'boolean', value })
/** `items` alternate key and value: a map in RESP3, a flat array in RESP2. */
export const map = (items: readonly Reply[]): Reply => ({ kind: 'map', items })
/** A map with fixed field names. */
export function record(fields: Record<string, Reply>): Reply {
  const items: Reply[] = []
  for (const name of Object.keys(fields)) items.push(name, fields[name])
  return map(items)
}
/** `items` alternate first and second: two-element arrays in RESP3, a flat array in RESP2. */
export const pairs = (items: readonly Reply[]): Reply => ({ kind: 'pairs', items })
/** `items` alternate key and value: a map in RESP3, two-element arrays in RESP2. */
export const keyed = (items: readonly Reply[]): Reply => ({ kind: 'keyed', items })
export const set = (items: readonly Reply[]): Reply => ({ kind: 'set', items })
export const push = (items: readonly Reply[]): Reply => ({ kind: 'push', items })
/** Several replies to one command, one after another, as SUBSCRIBE gives. */
export const sequence = (items: readonly Reply[]): Reply => ({ kind: 'sequence', items })
/** `reply`, preceded in RESP3 by attributes that alternate key and value. */
export const attributed = (items: readonly Reply[], reply: Reply): Reply => ({ kind: 'attribute', items, reply })

export const OK = status('OK')
export const NULL_ARRAY: Reply = { kind: 'null-array' }
export const NO_REPLY = sequence([])

export function isArrayReply(reply: Reply): reply is readonly Reply[] {
  return Array.isArray(reply)
}

export function isErrorReply(reply: Reply): reply is CommandError {
  return reply instanceof CommandError
}

/** Regroups `[a, b, c, d]` as `[[a, b], [c, d]]`. */
export function inPairs<T>(items: readonly T[]): [T, T][] {
  const grouped: [T, T][] = []
  for (let i = 0; i < items.length; i += 2) grouped.push([items[i], items[i + 1]])
  return grouped
}
