import { redirectEveryClient } from '../client/redirect'
import { resetAll } from '../controls/registry'
import { isAutoResetOn, setAutoReset } from './auto-reset'
import { matchers } from './matchers'

/** What Jest and Vitest have in common. */
export interface Runner {
  afterEach(hook: () => void): void
  expect: { extend(added: typeof matchers): void }
}

/** Prepares one test file. The reset is synchronous, so fake timers cannot hold it back. */
export function setUp(runner: Runner): void {
  redirectEveryClient()
  runner.expect.extend(matchers)
  setAutoReset(true)
  runner.afterEach(() => {
    if (isAutoResetOn()) resetAll()
  })
}
