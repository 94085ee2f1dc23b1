// An ES module, since Vitest and its types cannot be loaded from CommonJS.
// The bare import stays in the declarations. Without it, they may be read before Vitest's and extend nothing.
import 'vitest'
import * as vitest from 'vitest'
import type { RedisMatchers } from './runners/matcher-types.js'
import { setUpVitest, type Vitest } from './runners/vitest.js'

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- it must match Vitest's
  interface Assertion<T> extends RedisMatchers<void> {}
}

/** Vitest 4.1 moved it, and warns whoever imports its old home. The name is a variable so that Vite leaves it alone. */
async function findHooksOf(): Promise<unknown> {
  const oldHome = 'vitest/suite'
  return vitest.TestRunner?.getSuiteHooks ?? ((await import(oldHome)) as { getHooks: unknown }).getHooks
}

const { expect, beforeAll, beforeEach, afterEach } = vitest
setUpVitest({ expect, beforeAll, beforeEach, afterEach, findHooksOf } as unknown as Vitest)
