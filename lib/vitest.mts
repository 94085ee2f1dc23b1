// An ES module, since Vitest and its types cannot be loaded from CommonJS.
// The bare import stays in the declarations. Without it, they may be read before Vitest's and extend nothing.
import 'vitest'
import { afterEach, expect } from 'vitest'
import type { RedisMatchers } from './runners/matcher-types.js'
import { setUp } from './runners/set-up.js'

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- it must match Vitest's
  interface Assertion<T> extends RedisMatchers<void> {}
}

setUp({ afterEach, expect })
