import { record, type Reply } from '../protocol/reply'
import type { Module } from './features'
import type { Traits } from './traits'

export interface ModuleHost {
  readonly features: { readonly modules: readonly Module[] }
  readonly traits: Traits
}

type Listed = Pick<Module, 'name' | 'version' | 'options'> & { readonly path: string }

const LUA: Listed = {
  name: 'lua',
  version: 1,
  path: 'lua',
  options: ['handle-repl-async-load', 'handle-atomic-slot-migration'],
}

/** No module comes from a file, so the path of one that Redis would load names us. */
export function listedModules({ features, traits }: ModuleHost): Listed[] {
  const added = features.modules.map((module) => ({ ...module, path: module.isBuiltIn ? '' : 'ioredis-double' }))
  return traits.luaIsModule ? [LUA, ...added] : added
}

/** For MODULE LIST and HELLO. */
export const listModules = (host: ModuleHost): Reply =>
  listedModules(host).map(({ name, version, path }) => record({ name, ver: version, path, args: [] }))
