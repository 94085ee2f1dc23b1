import type { Feature } from '../engine/handlers'
import { json } from '../features/json'
import { probabilistic } from '../features/probabilistic'
import { timeSeries } from '../features/time-series'
import { vectorSets } from '../features/vector-sets'
import { MODULE_NAMES, type ModuleName, type Version } from './names'

const FEATURES: Record<ModuleName, Feature> = {
  json,
  vectorset: vectorSets,
  bloom: probabilistic,
  timeseries: timeSeries,
}

/** These have vector sets built in, and their official images load the other modules. */
const shipsModules = (version: Version): boolean => version === '8.0' || version === '8.6'

/** The modules that a server loads beyond its built-in one: those that were chosen, or those that it ships. */
export function loadedModules(version: Version, chosen: readonly ModuleName[] | undefined): ModuleName[] {
  if (!shipsModules(version)) return MODULE_NAMES.filter((name) => chosen?.includes(name))
  return MODULE_NAMES.filter((name) => name !== 'vectorset' && (chosen?.includes(name) ?? true))
}

export function moduleFeatures(version: Version, loaded: readonly ModuleName[]): Feature[] {
  return [...(shipsModules(version) ? [vectorSets] : []), ...loaded.map((name) => FEATURES[name])]
}
