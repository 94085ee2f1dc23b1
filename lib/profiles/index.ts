import type { Profile } from '../engine/engine'
import { loadedModules } from './modules'
import { DEFAULT_VERSION, type ModuleName, type Version } from './names'
import { baseProfile, redis8 } from './redis-8'

const keyOf = (name: string, modules: readonly string[]): string => [name, ...modules].join()

/** They hold nothing of a server. */
const built = new Map([[keyOf(redis8.name, redis8.modules), redis8]])

function build(name: Version, modules: readonly ModuleName[]): Profile {
  const base = baseProfile(name, modules)
  if (name === DEFAULT_VERSION) return base
  return (require('./other-versions') as typeof import('./other-versions')).otherProfile(name, base)
}

/** Any version but the default is loaded now. Without `chosenModules`, it has those that it ships. */
export function profileOf(name: Version, chosenModules?: readonly ModuleName[]): Profile {
  const modules = loadedModules(name, chosenModules)
  const key = keyOf(name, modules)
  if (!built.has(key)) built.set(key, build(name, modules))
  return built.get(key)!
}

/** The options that make another server of the same kind. */
export const kindOf = ({ name, modules }: Profile): { version: Version; modules: ModuleName[] } => ({
  version: name as Version,
  modules: [...modules] as ModuleName[],
})
