import type { Runner } from './set-up'

/** Jest's loader answers for `@jest/globals` itself, so it need not be installed, and `injectGlobals` may be off. */
export function jestGlobals(): Runner {
  const advice = "ioredis-double: list 'ioredis-double/jest' under setupFilesAfterEnv in Jest's configuration."
  let globals: Partial<Runner>
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- outside Jest it throws, and that is caught
    globals = require('@jest/globals') as Partial<Runner>
  } catch (cause) {
    throw new Error(advice, { cause })
  }
  if (!globals.afterEach || !globals.expect) throw new Error(advice)
  return globals as Runner
}
