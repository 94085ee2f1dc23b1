/** Oldest first. */
export const REDIS_VERSIONS = ['6.0', '6.2', '7.0', '7.2', '7.4', '8.0', '8.6'] as const
export const VALKEY_VERSIONS = ['valkey-8.1', 'valkey-9.1'] as const

/** The servers that the double can be. */
export type Version = (typeof REDIS_VERSIONS)[number] | (typeof VALKEY_VERSIONS)[number]

export const VERSIONS: readonly Version[] = [...REDIS_VERSIONS, ...VALKEY_VERSIONS]

export const DEFAULT_VERSION = '8.0'

/** Returns nothing unless it is the name of a version, or the default's full number. */
export function versionNamed(given: unknown): Version | undefined {
  const name = given === '8.0.2' ? DEFAULT_VERSION : typeof given === 'string' && given.toLowerCase()
  return VERSIONS.find((version) => version === name)
}

export const ONE_OF_VERSIONS = `one of ${VERSIONS.map((name) => `'${name}'`).join(', ')}`

/** The data types that Redis has as modules. `bloom` has all the probabilistic ones. */
export const MODULE_NAMES = ['json', 'vectorset', 'bloom', 'timeseries'] as const

/** A module of Redis 8. `'bloom'` has all the probabilistic types. */
export type ModuleName = (typeof MODULE_NAMES)[number]

export const areModuleNames = (given: unknown): given is ModuleName[] =>
  Array.isArray(given) && Array.from(given).every((name) => MODULE_NAMES.includes(name as ModuleName))

export const SOME_OF_MODULES = `an array of ${MODULE_NAMES.map((name) => `'${name}'`).join(', ')}`
