import type { Profile } from '../engine/engine'
import { DEFAULT_VERSION, type Version } from './names'
import { redis8 } from './redis-8'

/** Any but the default is loaded now. */
export function profileOf(name: Version): Profile {
  return name === DEFAULT_VERSION
    ? redis8
    : (require('./other-versions') as typeof import('./other-versions')).otherProfile(name)
}
