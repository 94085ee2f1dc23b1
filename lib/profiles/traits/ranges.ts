import { REDIS_VERSIONS, VALKEY_VERSIONS, type Version } from '../names'

/** The versions that have each trait, by its name. */
export type Declared = Readonly<Record<string, readonly Version[]>>

/** The versions of Redis before this one. */
export const before = (name: (typeof REDIS_VERSIONS)[number]): Version[] =>
  REDIS_VERSIONS.slice(0, REDIS_VERSIONS.indexOf(name))

export const VALKEY: readonly Version[] = VALKEY_VERSIONS
