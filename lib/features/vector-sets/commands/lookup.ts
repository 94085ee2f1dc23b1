import { wrongType } from '../../../engine/errors'
import type { Call } from '../../../engine/handlers'
import type { Entry } from '../../../engine/keyspace/entry'
import { VectorSet } from '../value/vector-set'

function asVectorSet(entry: Entry | undefined): VectorSet | undefined {
  if (entry === undefined || entry.value instanceof VectorSet) return entry?.value as VectorSet | undefined
  throw wrongType()
}

export const readSet = ({ db }: Call, key: string): VectorSet | undefined => asVectorSet(db.readEntry(key))

/**
 * Runs `edit`, which returns whether it has changed anything. As in Redis, there is no keyspace event, and WATCH and
 * tracking count the key as written even if the command fails.
 */
export function editSet({ db }: Call, key: string, edit: (set: VectorSet | undefined) => boolean): boolean {
  let hasChanged = false
  try {
    return (hasChanged = edit(asVectorSet(db.editEntry(key))))
  } finally {
    db.changed(key, undefined, Number(hasChanged))
  }
}
