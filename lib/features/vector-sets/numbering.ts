import type { FeatureState, Restart } from '../../engine/features'
import type { VectorSet } from './value/vector-set'

/** Gives each of a server's vector sets the `vset-uid` of VINFO. */
export class Numbering implements FeatureState {
  private next = 0
  readonly reset = this.save()

  /** A set that came from a file or a payload gets its number when it is first asked for. */
  numberOf(set: VectorSet): number {
    return (set.uid ??= this.next++)
  }

  save(): Restart {
    const { next } = this
    return { finish: () => void (this.next = next) }
  }
}
