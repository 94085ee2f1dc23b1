// The hooks of Jest, and of `bun test`, which stands in for it. A set-up file gets none for `describe` blocks, so
// those are added to jest-circus's tree of tests.
import type { Lifecycle } from './lifecycle'
import { type Expect, setUp } from './set-up'

type Hook = () => unknown

interface Globals {
  expect: Expect
  beforeAll(hook: Hook): void
  afterAll(hook: Hook): void
  beforeEach(hook: Hook): void
  afterEach(hook: Hook): void
}

// As much of jest-circus's state as we use. It has had this shape since Jest 27.
interface Test {
  readonly type: 'test'
  readonly concurrent?: boolean
  readonly status?: string | null
  readonly errors: unknown[]
}

interface Block {
  readonly type: 'describeBlock'
  readonly children: readonly (Block | Test)[]
  readonly hooks: { type: string; fn: Hook; parent: Block }[]
}

interface State {
  readonly rootDescribeBlock: Block
  readonly currentlyRunningTest?: Test | null
}

/** Jest and Bun answer for `@jest/globals` themselves, so it need not be installed, and `injectGlobals` may be off. */
function jestGlobals(load: () => unknown): Globals {
  const advice =
    "ioredis-double: list 'ioredis-double/jest' under setupFilesAfterEnv in Jest's configuration, or preload it in bun test."
  let globals: Partial<Globals>
  try {
    globals = load() as Partial<Globals>
  } catch (cause) {
    throw new Error(advice, { cause })
  }
  if (!globals.afterEach || !globals.expect) throw new Error(advice)
  return globals as Globals
}

/** There is none under another `testRunner`, or under Bun. */
function circusState(): State | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find(({ description }) => description === 'JEST_STATE_SYMBOL')
  return key && (globalThis as unknown as Record<symbol, State>)[key]
}

function descendants({ children }: Block): (Block | Test)[] {
  return children.flatMap((child) => (child.type === 'test' ? [child] : [child, ...descendants(child)]))
}

/** A block without `beforeAll` or `afterAll` hooks changes nothing that could outlast it. */
function followBlocks(state: State | undefined, lifecycle: Lifecycle): void {
  if (!state) {
    throw new Error(
      "ioredis-double: autoReset: 'rollback' needs Vitest, or Jest with its default test runner, jest-circus. " +
        'Here, set the data up in beforeEach.',
    )
  }
  for (const block of descendants(state.rootDescribeBlock)) {
    if (block.type === 'test') continue
    const model = block.hooks.find(({ type }) => type === 'beforeAll' || type === 'afterAll')
    if (!model) continue
    block.hooks.unshift({ ...model, type: 'beforeAll', fn: () => lifecycle.enterBlock(block) })
    block.hooks.push({ ...model, type: 'afterAll', fn: () => lifecycle.leaveBlock(block) })
  }
}

/** Jest runs no `beforeEach` or `afterEach` for concurrent tests, so they show only in the tree. */
function ranConcurrently(state: State | undefined): boolean {
  const all = state ? descendants(state.rootDescribeBlock) : []
  return all.filter((each) => each.type === 'test' && each.concurrent && each.status === 'done').length > 1
}

/** `loadGlobals` requires `@jest/globals`, which throws outside Jest. */
export function setUpJest(loadGlobals: () => unknown): void {
  const { expect, beforeAll, afterAll, beforeEach, afterEach } = jestGlobals(loadGlobals)
  const lifecycle = setUp(expect)
  const state = circusState()
  let followsBlocks = false
  const followBlocksIfAsked = (): void => {
    if (followsBlocks || !lifecycle.rollsBack) return
    followBlocks(state, lifecycle)
    followsBlocks = true
  }
  // Bun runs this hook once for all files, so a refusal from it would fail those that want no rollback.
  if (state) beforeAll(followBlocksIfAsked)
  beforeEach(() => {
    followBlocksIfAsked()
    return lifecycle.beforeTest()
  })
  afterEach(() => {
    const errors = state?.currentlyRunningTest?.errors
    return lifecycle.afterTest(errors?.length ? errors : undefined)
  })
  afterAll(() => {
    if (ranConcurrently(state)) lifecycle.noteConcurrency()
  })
}
