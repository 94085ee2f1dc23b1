import { InvalidPath, parseSelectors } from './parse'
import type { Selector } from './syntax'

/** A path as a command gives it. It is parsed at its first use, so a missing key is reported before a bad path. */
export class Path {
  /** Any but `$`, `$.…` and `$[…`. A command then answers for one match, and not with a list. */
  readonly isLegacy: boolean
  /** The JSONPath that means the same. */
  readonly standard: string
  private parsed: readonly Selector[] | undefined

  constructor(readonly given: string) {
    this.isLegacy = !/^\$($|[.[])/.test(given)
    if (!this.isLegacy) this.standard = given
    else if (given === '.') this.standard = '$'
    else this.standard = given.startsWith('.') ? `$${given}` : `$.${given}`
  }

  get isRoot(): boolean {
    return this.standard === '$'
  }

  get selectors(): readonly Selector[] {
    return (this.parsed ??= parseSelectors(this.standard))
  }

  get isValid(): boolean {
    try {
      this.parsed ??= parseSelectors(this.standard)
      return true
    } catch (thrown) {
      if (thrown instanceof InvalidPath) return false
      throw thrown
    }
  }

  /** Whether each step is one name or one index. */
  get isStatic(): boolean {
    return this.selectors.every(
      (each) =>
        (each.kind === 'names' && each.names.length === 1) || (each.kind === 'indexes' && each.indexes.length === 1),
    )
  }
}
