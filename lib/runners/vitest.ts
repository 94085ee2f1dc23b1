// Vitest's hooks. A set-up file gets none for `describe` blocks, so those are added to each block's own list.
import type { Lifecycle } from './lifecycle'
import { type Expect, setUp } from './set-up'

interface Task {
  readonly tasks?: readonly Task[]
  readonly file?: Task
  readonly result?: { readonly state: string }
}

type Hook = () => unknown

type HooksOf = (suite: Task) => { beforeAll: Hook[]; afterAll: Hook[] } | undefined

/** As much of Vitest as we use. Its own module cannot be loaded from here, as this is CommonJS. */
export interface Vitest {
  expect: Expect
  beforeAll(hook: (...args: unknown[]) => unknown): void
  beforeEach(hook: (context: { task: Task }) => unknown): void
  afterEach(hook: (context: { task: Task }) => unknown): void
  /** Its home depends on the version. */
  findHooksOf(): Promise<HooksOf>
}

/** A block without `beforeAll` or `afterAll` hooks changes nothing that could outlast it. */
function followBlocks(parent: Task, hooksOf: HooksOf, lifecycle: Lifecycle): void {
  for (const block of parent.tasks ?? []) {
    if (!block.tasks) continue
    followBlocks(block, hooksOf, lifecycle)
    const hooks = hooksOf(block)
    if (!hooks || hooks.beforeAll.length + hooks.afterAll.length === 0) continue
    // What a `beforeAll` hook returns runs after the `afterAll` hooks, in whatever order those are set to run.
    hooks.beforeAll.unshift(async () => {
      await lifecycle.enterBlock(block)
      return () => lifecycle.leaveBlock(block)
    })
  }
}

export function setUpVitest({ expect, beforeAll, beforeEach, afterEach, findHooksOf }: Vitest): void {
  const lifecycle = setUp(expect)
  let followsBlocks = false
  const followBlocksIfAsked = async (file: Task | undefined): Promise<void> => {
    if (followsBlocks || !lifecycle.rollsBack || !file) return
    followsBlocks = true
    followBlocks(file, await findHooksOf(), lifecycle)
  }
  // Vitest reads a hook's parameters as requests for fixtures, and which argument is the file depends on its version.
  beforeAll(function () {
    // eslint-disable-next-line prefer-rest-params
    return followBlocksIfAsked((Array.from(arguments) as Task[]).find((argument) => argument?.tasks))
  })
  beforeEach(async ({ task }) => {
    await followBlocksIfAsked(task.file)
    await lifecycle.beforeTest()
  })
  afterEach(({ task }) => lifecycle.afterTest(task.result?.state === 'fail'))
}
