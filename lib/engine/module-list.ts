import { record, type Reply } from '../protocol/reply'
import type { Module } from './features'

/** For MODULE LIST and HELLO. No module comes from a file, so the path of one that Redis would load names us. */
export const listModules = (modules: readonly Module[]): Reply =>
  modules.map(({ name, version, isBuiltIn }) =>
    record({ name, ver: version, path: isBuiltIn ? '' : 'ioredis-double', args: [] }),
  )
