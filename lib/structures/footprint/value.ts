import { parseInt64 } from '../numbers'
import type { Value } from '../value'
import { embeddedStringBytes, LONGEST_EMBEDDED_STRING, OBJECT_BYTES, stringBytes } from './allocation'

/** What Redis would allocate for a value. It holds an integer in the header, unless it `keepsText`. O(1). */
export function valueBytes(value: Value, keepsText: boolean): number {
  if (typeof value !== 'string') return OBJECT_BYTES + value.footprint
  if (value.length > LONGEST_EMBEDDED_STRING) return OBJECT_BYTES + stringBytes(value.length)
  return keepsText || parseInt64(value) === undefined ? embeddedStringBytes(value.length) : OBJECT_BYTES
}
