import type { Uses } from '../../engine/handlers'
import { typeOf } from '../../structures/value'

const SHOWN_KEYS = 3

/** What to say of a file that holds the present data, if Redis could not load it. */
export function ownEncodingWarning({ databases, features }: Uses<'databases' | 'features'>): string | undefined {
  const types = new Set(features.valueTypes.flatMap(({ name, ownEncoding }) => (ownEncoding ? name : [])))
  const keys: string[] = []
  for (const { contents } of databases) {
    for (const { key, value } of contents.entries.values()) if (types.has(typeOf(value))) keys.push(key)
  }
  if (keys.length === 0) return undefined
  const shown = keys.slice(0, SHOWN_KEYS).map((key) => JSON.stringify(key.slice(0, 100)))
  const others = keys.length > SHOWN_KEYS ? ` and ${keys.length - SHOWN_KEYS} more` : ''
  return `Redis cannot read these keys, which are saved in an encoding of ioredis-double's own: ${shown.join(', ')}${others}`
}
