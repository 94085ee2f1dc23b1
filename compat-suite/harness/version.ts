// Which server the suite compares with. COMPAT_VERSION names another than Redis 8.0.2, whose `redis-server` is then on PATH.
import { configure } from '../../lib'
import { profileOf } from '../../lib/profiles'
import { DEFAULT_VERSION, type Version, versionNamed } from '../../lib/profiles/names'

const given = process.env.COMPAT_VERSION ?? DEFAULT_VERSION
if (!versionNamed(given)) throw new Error(`COMPAT_VERSION names no version: ${given}`)

export const CHOSEN: Version = versionNamed(given)!
export const isDefaultVersion = CHOSEN === DEFAULT_VERSION

/** Those that a running server has decided. */
export const COMPARED: Version[] = ['6.0', '7.0', '8.6', 'valkey-8.1', 'valkey-9.1']

export const { release: RELEASE } = profileOf(CHOSEN)

// The reference loads no module, or is seen without them. The cases of a module ask for it.
configure({ version: CHOSEN, modules: [] })

export function checkRelease(info: string): void {
  const found = (/valkey_version:(\S+)/.exec(info) ?? /redis_version:(\S+)/.exec(info))?.[1]
  if (found !== RELEASE) throw new Error(`The compat suite needs version ${RELEASE}, and found ${found}`)
}
