import { redirectEveryClient } from '../clients/ioredis/redirect'
import { Lifecycle } from './lifecycle'
import { matchers } from './matchers'
import { setAutoReset } from './settings'

export interface Expect {
  extend(added: typeof matchers): void
}

/** Prepares one test file, under any runner. The runner's entry connects what it returns to its hooks. */
export function setUp(expect: Expect): Lifecycle {
  redirectEveryClient()
  expect.extend(matchers)
  setAutoReset(true)
  return new Lifecycle()
}
