import { Savepoint } from '../controls/savepoint'

/** The layer of the tests themselves, above those of their blocks. */
const TESTS = {}

/** The savepoints of `autoReset: 'rollback'`: one from before each open `describe` block, and one for its tests. */
export class Rollback {
  private readonly layers: { readonly owner: object; readonly savepoint: Savepoint }[] = []

  /** Comes before the block's `beforeAll` hooks. */
  enter(block: object): void {
    this.leave(TESTS)
    this.layers.push({ owner: block, savepoint: new Savepoint() })
  }

  /** Comes after the block's `afterAll` hooks. */
  leave(block: object): void {
    const index = this.layers.findIndex(({ owner }) => owner === block)
    if (index < 0) return
    for (const { savepoint } of this.layers.splice(index).reverse()) {
      savepoint.rollBack()
      savepoint.release()
    }
  }

  /** It rolls back too: hooks may have run since `afterTest`, and the first test must start as the others do. */
  beforeTest(): void {
    if (this.layers.at(-1)?.owner !== TESTS) this.layers.push({ owner: TESTS, savepoint: new Savepoint() })
    this.afterTest()
  }

  afterTest(): void {
    const top = this.layers.at(-1)
    if (top?.owner === TESTS) top.savepoint.rollBack()
  }

  /** Keeps the servers as they are. */
  abandon(): void {
    for (const { savepoint } of this.layers.splice(0).reverse()) savepoint.release()
  }
}
