import type { TraitsOf } from '../../engine/traits'
import type { Declared } from './ranges'

export const vectorSetsTraits = {
  /** VSIM takes WITHATTRIBS. */
  vsimTakesWithattribs: ['8.6'],
  /** EPSILON is the most by which a score may fall short of 1. Otherwise it is twice that. */
  epsilonBoundsScore: ['8.6'],
  /** A vector has at most 65,536 dimensions, REDUCE cannot add any, and the EF of VSIM has the limit of VADD's. */
  limitsVectorSizes: ['8.6'],
  /** In FILTER, `null` is a value. */
  filterHasNull: ['8.6'],
  /** In FILTER, `in` also finds a string within another. */
  filterFindsSubstrings: ['8.6'],
} satisfies Declared

declare module '../../engine/traits' {
  interface Traits extends TraitsOf<typeof vectorSetsTraits> {}
}
