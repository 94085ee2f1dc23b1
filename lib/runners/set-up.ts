import { setLinkToParent } from '../clients/children/link'
import { watchChildren } from '../clients/children/parent'
import { redirectEveryClient } from '../clients/ioredis/redirect'
import { setAutoReset } from './configure'
import { Lifecycle } from './lifecycle'
import { matchers } from './matchers'
import { applyProjectSettings } from './project-settings'

export interface Expect {
  extend(added: typeof matchers): void
  getState?(): { readonly testPath?: string | undefined }
}

/** Prepares one test file, under any runner. The runner's entry connects what it returns to its hooks. */
export function setUp(expect: Expect): Lifecycle {
  // A test file has servers of its own, even if another test started its runner.
  setLinkToParent(undefined)
  watchChildren()
  setAutoReset(true)
  applyProjectSettings(expect.getState?.().testPath)
  redirectEveryClient('all clients')
  expect.extend(matchers)
  return new Lifecycle()
}
