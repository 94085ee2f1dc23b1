import { HashValue } from './hash'
import { SetValue } from './set'
import { SortedSetValue } from './sorted-set'
import type { Value } from './value'

/** Empties a value that is no longer stored, an element at a time, as Redis must in order to free it. */
export function dismantle(value: Value): void {
  if (value instanceof SetValue) for (const member of [...value.members()]) value.delete(member)
  else if (value instanceof HashValue) for (const field of value.fields()) value.delete(field)
  else if (value instanceof SortedSetValue) for (const [member] of value.unorderedEntries()) value.delete(member)
}
