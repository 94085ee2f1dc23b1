import type { Database } from '../engine/keyspace/database'
import type { Entry } from '../engine/keyspace/entry'
import { HashValue } from '../structures/hash'
import { ListValue } from '../structures/list'
import { SetValue } from '../structures/set'
import { SortedSetValue } from '../structures/sorted-set'
import { type Decoder, isStringValue, type Value } from '../structures/value'
import type { Data, DataValue, Expiring } from './data'
import { nameFromBytes, valueFromBytes } from './text'

/** Wraps a value with the time that it has left, or leaves it as it is. */
type WithTtl = <T>(value: T, expiresAt: number) => T | Expiring<T>

/** `Object.fromEntries` defines its properties, so `__proto__` is a name like any other. */
function named<T>(entries: Iterable<[string, T]>): Record<string, T> {
  return Object.fromEntries(Array.from(entries, ([name, value]) => [nameFromBytes(name), value]))
}

/** @internal */
export const decoder: Decoder = { value: valueFromBytes, object: named, array: (items) => [...items] }

function dumpHash(hash: HashValue, now: number, withTtl: WithTtl): DataValue {
  const live = [...hash.liveFields(now)]
  const fields = named(live.map((field) => [field, withTtl(valueFromBytes(hash.get(field)!), hash.expiresAt(field))]))
  // Such a hash could be taken for one of the tagged forms.
  return live.every((field) => field[0] === '$') ? { $hash: fields } : fields
}

function dumpValue(value: Value, now: number, withTtl: WithTtl): DataValue {
  if (value instanceof ListValue) return Array.from(value.slice(), valueFromBytes)
  if (value instanceof SetValue) return new Set(Array.from(value.members(), valueFromBytes))
  if (value instanceof HashValue) return dumpHash(value, now, withTtl)
  if (value instanceof SortedSetValue) {
    return new Map(value.slice(0, value.size).map(({ member, score }) => [valueFromBytes(member), score]))
  }
  if (isStringValue(value)) return valueFromBytes(value.toString())
  return value.toData!(decoder) as DataValue
}

/** @internal */
export function dumpEntries(db: Database, entries: Iterable<Entry>, now: number, showsTtl: boolean): Data {
  const withTtl: WithTtl = ($value, at) => (showsTtl && at < Infinity ? { $value, $ttl: at - now } : $value)
  const live = [...entries].filter((entry) => !db.isExpired(entry))
  return named(
    live.map(({ key, value, expiry }) => [key, withTtl(dumpValue(value, now, withTtl), expiry?.dueAt ?? Infinity)]),
  )
}
