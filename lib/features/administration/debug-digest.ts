// Digests are equal when the data is, whatever its encoding or order of insertion. They are not Redis's own numbers.
import { createHash } from 'node:crypto'
import type { Uses } from '../../engine/handlers'
import type { Entry } from '../../engine/keyspace/entry'
import { HashValue } from '../../structures/hash'
import { ListValue } from '../../structures/list'
import { SetValue } from '../../structures/set'
import { SortedSetValue } from '../../structures/sorted-set'
import { isStringValue, typeOf, type Value } from '../../structures/value'

const NOTHING = '0'.repeat(40)

function sha1(parts: readonly string[]): string {
  const hash = createHash('sha1')
  for (const part of parts) hash.update(`${part.length}:${part}`, 'latin1')
  return hash.digest('hex')
}

function contentsOf(value: Value): string[] {
  if (isStringValue(value)) return [value.toString()]
  if (value instanceof ListValue) return value.slice()
  if (value instanceof SetValue) return [...value.members()].sort()
  if (value instanceof SortedSetValue) {
    return [...value.unorderedEntries()].map(([member, score]) => `${score} ${member}`).sort()
  }
  if (value instanceof HashValue) {
    return [...value.entries()]
      .map(([field, text]) => sha1([field, text, `${value.expiresAt(field) < Infinity}`]))
      .sort()
  }
  return Array.from(value.rows!(), sha1)
}

/** Covers whether the key expires, but not when. */
export function digestOfEntry(entry: Entry | undefined): string {
  return entry ? sha1([typeOf(entry.value), `${entry.expiry !== undefined}`, ...contentsOf(entry.value)]) : NOTHING
}

export function digestOfServer({ databases }: Uses<'databases'>): string {
  const keys = databases.flatMap(({ index, contents }) =>
    [...contents.entries.values()].map((entry) => `${index} ${digestOfEntry(entry)} ${entry.key}`),
  )
  return keys.length > 0 ? sha1(keys.sort()) : NOTHING
}
