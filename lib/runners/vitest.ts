// Vitest's hooks. A set-up file gets none for `describe` blocks, so those are added to each block's own list.
import type { Lifecycle } from './lifecycle'
import { type Expect, setUp } from './set-up'

interface Task {
  readonly tasks?: readonly Task[]
  readonly file?: Task
  readonly result?: { readonly state: string; readonly errors?: unknown[] }
}

type Hook = (...args: unknown[]) => unknown

type HooksOf = (suite: Task) => { beforeAll: Hook[]; afterAll: Hook[]; beforeEach: Hook[] } | undefined

/** As much of Vitest as we use. Its own module cannot be loaded from here, as this is CommonJS. */
export interface Vitest {
  expect: Expect
  beforeAll(hook: Hook): void
  beforeEach(hook: (context: { task: Task }) => unknown): void
  afterEach(hook: (context: { task: Task }) => unknown): void
  /** Its home depends on the version. */
  findHooksOf(): Promise<HooksOf>
}

/** The list with `first` at its head. The others wait for it even where hooks run in parallel, as in Vitest 1. */
function startingWith(first: Hook, hooks: readonly Hook[]): Hook[] {
  let outcome: unknown
  const waiting = hooks.map((hook) => {
    const afterFirst: Hook = async (...args) => {
      await outcome
      return hook(...args)
    }
    // Vitest keeps a hook's timeout on the function.
    return Object.assign(afterFirst, hook)
  })
  return [() => (outcome = first()), ...waiting]
}

/** A block without `beforeAll` or `afterAll` hooks changes nothing that could outlast it. */
function followBlocks(parent: Task, hooksOf: HooksOf, lifecycle: Lifecycle): void {
  for (const block of parent.tasks ?? []) {
    if (!block.tasks) continue
    followBlocks(block, hooksOf, lifecycle)
    const hooks = hooksOf(block)
    if (!hooks || hooks.beforeAll.length + hooks.afterAll.length === 0) continue
    // What a `beforeAll` hook returns runs after the `afterAll` hooks, in whatever order those are set to run.
    const enter = async (): Promise<Hook> => {
      await lifecycle.enterBlock(block)
      return () => lifecycle.leaveBlock(block)
    }
    hooks.beforeAll = startingWith(enter, hooks.beforeAll)
  }
}

export function setUpVitest({ expect, beforeAll, beforeEach, afterEach, findHooksOf }: Vitest): void {
  const lifecycle = setUp(expect)
  let followsBlocks = false
  const followBlocksIfAsked = async (file: Task | undefined): Promise<void> => {
    if (followsBlocks || !lifecycle.rollsBack || !file) return
    followsBlocks = true
    const hooksOf = await findHooksOf()
    followBlocks(file, hooksOf, lifecycle)
    // A rollback that came late would undo what the file's own hooks had written.
    const hooks = hooksOf(file)!
    hooks.beforeEach = startingWith(() => lifecycle.beforeTest(), hooks.beforeEach)
  }
  // Vitest reads a hook's parameters as requests for fixtures, and which argument is the file depends on its version.
  beforeAll(async function () {
    // eslint-disable-next-line prefer-rest-params
    await followBlocksIfAsked((Array.from(arguments) as Task[]).find((argument) => argument?.tasks))
    return () => lifecycle.afterFile()
  })
  beforeEach(async ({ task }) => {
    if (followsBlocks) return
    await followBlocksIfAsked(task.file)
    await lifecycle.beforeTest()
  })
  afterEach(({ task }) => lifecycle.afterTest(task.result?.state === 'fail' ? (task.result.errors ?? []) : undefined))
}
