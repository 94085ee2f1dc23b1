import type { Traits } from '../../engine/traits'
import type { Version } from '../names'
import { clientsTraits } from './clients'
import { collectionsTraits } from './collections'
import { persistenceTraits } from './persistence'
import type { Declared } from './ranges'
import { scriptingTraits } from './scripting'
import { serverTraits } from './server'
import { streamsTraits } from './streams'
import { stringsTraits } from './strings'
import { topologyTraits } from './topology'
import { vectorSetsTraits } from './vector-sets'

export const DECLARED: readonly Declared[] = [
  clientsTraits,
  collectionsTraits,
  persistenceTraits,
  scriptingTraits,
  serverTraits,
  streamsTraits,
  stringsTraits,
  topologyTraits,
  vectorSetsTraits,
]

export function traitsOf(version: Version): Traits {
  const all = DECLARED.flatMap((subject) => Object.entries(subject))
  return Object.fromEntries(all.filter(([, versions]) => versions.includes(version)).map(([name]) => [name, true]))
}
